"""Tables in other people's layouts: a timetable as it is printed, and a bare table of a line."""
