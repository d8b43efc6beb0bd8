"""Lowers a problem to the engine, picks the method, and lifts and checks the result."""
