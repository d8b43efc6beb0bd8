"""The planner's questions, each a client of the one solver and the one checker."""
