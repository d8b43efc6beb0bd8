"""The search. It knows events, resources and costs, and nothing of stations or files."""
