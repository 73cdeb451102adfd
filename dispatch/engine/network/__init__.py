"""A line and its timetable as steps, resources and running times. No run changes any of it."""
