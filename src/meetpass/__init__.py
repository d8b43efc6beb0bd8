"""Plan trains on single-track railways."""
