"""The formats of others. Each yields published times, from which one inference makes a scenario."""
