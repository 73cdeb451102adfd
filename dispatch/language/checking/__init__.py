"""From statements to a policy, with every mistake found before the run."""
