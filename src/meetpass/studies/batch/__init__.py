"""Runs the many independent solves of a study, here or on a cluster, and resumes after a break."""

from meetpass.studies.batch.running import Batch, Effort, Venue, pack, unpack

__all__ = ["Batch", "Effort", "Venue", "pack", "unpack"]
