"""Limits on input, each well above real use."""

MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 32
MAX_TRAINS = 100_000
MAX_STATIONS = 20_000
MAX_CONNECTIONS = 100_000
MAX_CALLS = 4_000_000  # stations on a train's way, summed over the trains
MAX_TRACKS = 1_000
MAX_NAMED_TRACKS = 60
MAX_NAME_LENGTH = 1_000
MAX_WEIGHT = 1_000_000
MAX_PERIODS = 100  # from a vehicle's start to its end, in a clock-face pattern
MAX_DURATION = 10_000 * 3600
MAX_CLOCK = 1_000_000 * 3600
