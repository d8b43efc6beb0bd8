"""Describes a scenario or a DISPLIB problem to the engine, and reads the answer back."""
