"""Can I run one more train? Its paths in a window, or what is in the way."""

from meetpass.studies.insert.answer import Insertion, TrainPath
from meetpass.studies.insert.request import Request
from meetpass.studies.insert.study import run

__all__ = ["Insertion", "Request", "TrainPath", "run"]
