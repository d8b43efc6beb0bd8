"""The search for clock-face patterns: one copy of each train, and time that goes round."""
