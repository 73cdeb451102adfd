"""What a rule sees, whom the policy holds, and the standstills that it can cause."""
