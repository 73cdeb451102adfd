"""What a railway is: line, timetable and disturbances, with their units and errors."""
