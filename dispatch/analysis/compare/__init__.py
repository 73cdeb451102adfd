"""`dispatch compare`: policies side by side on one line."""
