"""`dispatch test`: try the `example` blocks of a policy."""
