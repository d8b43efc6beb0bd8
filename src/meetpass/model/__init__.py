"""Frozen data: the scenario as its file spells it, and the line and journeys that it implies."""
