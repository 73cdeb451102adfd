"""From the text of a rule file to its statements, and back."""
