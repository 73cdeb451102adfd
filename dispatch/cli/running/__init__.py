"""Commands that run a line."""
