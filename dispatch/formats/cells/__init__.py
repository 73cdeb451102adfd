"""From bytes to text, rows and times. Every reader of a file starts here."""
