"""Commands for lines and timetables."""
