"""Make a line folder from a timetable as people have it."""
