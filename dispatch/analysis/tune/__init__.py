"""`dispatch tune`: better values for the constants of a policy."""
