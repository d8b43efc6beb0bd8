"""A line that uses most keys, and a way to change one of them."""

import tomllib

from meetpass.document.scenario import Scenario

VALLEY = """
name = "Valley line"
source = "Made up"
stations = [
  { name = "Alder", km = 0 },
  { name = "Birch", km = 12.4, tracks = 2, length = 600 },
  { name = "Cedar", km = 17 },
  { name = "Damson", km = 23, crossing = 2, tracks = [{ name = "main", stop = false }, "loop"] },
  { name = "Elm", km = 31 },
]
sections = [
  { from = "Damson", to = "Elm", tracks = 2, headway = 2 },
  { from = "Birch", to = "Alder", block = true, closed = [["10:00", "11:30"]] },
]

[classes]
freight = { run = [14, 6, 7, 9], run_back = [13, 6, 8, 9], accelerate = 1, brake = 0.5 }
local = { speed = 80, weight = 3, length = 80 }

[[trains]]
id = "F1"
class = "freight"
from = "Alder"
to = "Elm"
ready = "06:00"
due = "07:00"
not_after = "09:00"
max_wait = 20

[[trains]]
id = "L1"
class = "local"
from = "Elm"
to = "Birch"
ready = "06:05"
stops = [
  { at = "Damson", tracks = ["loop"] },
  { at = "Cedar", dwell = "30s", not_before = "06:17" },
]

[[trains]]
id = "L2"
from = "Birch"
to = "Elm"
run = [4, 5, 6]
after = "L1"
turn = 5
"""


def valley(changes=None):
    """The scenario, with values changed by paths such as "trains.0.ready". None removes a key."""
    data = tomllib.loads(VALLEY)
    for path, value in (changes or {}).items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        table = data
        for step in steps:
            table = table[step]
        if value is None:
            del table[last]
        else:
            table[last] = value
    return Scenario.from_dict(data)
