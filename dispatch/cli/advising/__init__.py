"""Commands that study and advise."""
