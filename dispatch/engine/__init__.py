"""The one simulator. It does no input or output."""
