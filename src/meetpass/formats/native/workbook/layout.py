"""The workbook's tables: for each key of a scenario, its heading, its kind of cell and its hint."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

from meetpass.document.entries import OBJECTIVES
from meetpass.formats.native.workbook import kinds
from meetpass.formats.native.workbook.kinds import CLOCK, COUNT, DURATION, FLAG, METRES, TEXT, Kind
from meetpass.formats.native.workbook.synonyms import NOTES, SYNONYMS
from meetpass.formats.tables.headings import IGNORE, Vocabulary


@dataclass(frozen=True, slots=True)
class Column:
    """``names`` is the table whose first column its values come from, if any.

    A plain line's workbook has a column that is ``for_networks`` only if it fills it. So has any
    workbook with one that ``is_rare``.
    """

    key: str
    heading: str
    kind: Kind
    hint: str = ""
    names: str = ""
    for_networks: bool = False
    is_rare: bool = False


_for_networks = partial(Column, for_networks=True)
_rare = partial(Column, is_rare=True)


@dataclass(frozen=True, eq=False)
class Layout:
    """One table. Its header is the row that has every ``required`` key."""

    name: str
    purpose: str
    required: tuple[str, ...]
    columns: tuple[Column, ...]

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in (*self.columns, OTHER)}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        headings = {
            key: (column.heading, *SYNONYMS.get(column.heading.partition(" (")[0], ()))
            for key, column in self.by_key.items()
        }
        return Vocabulary({**headings, IGNORE: NOTES})


# Whatever has no column of its own, as TOML spells it, so that nothing is ever left out.
OTHER = Column("other", "Other keys", kinds.OTHER, "As in a TOML file")

_FROM = Column("from", "From", TEXT, "A station", "Line")
_TO = Column("to", "To", TEXT, "A station", "Line")
_AT = Column("at", "Station", TEXT, "", "Line")
_FROM_RULES = "Empty: as in Rules"
_SETTINGS = (Column("setting", "Setting", TEXT), Column("value", "Value", TEXT))
_STOPS_AT = Column(
    "stops", "Stops at", kinds.STOPS, "Stations with ; between them, or all, or none"
)
_OF_A_CLASS = (
    Column("speed", "Speed (km/h)", kinds.SPEED, "In place of running times"),
    Column("weight", "Weight", kinds.NUMBER, "How much its delay counts. Usually 1"),
    Column("length", "Length (m)", METRES, "It stands only on tracks this long"),
    Column("accelerate", "Accelerate (min)", DURATION, "Added to a section after a stand"),
    Column("brake", "Brake (min)", DURATION, "Added to a section before a stand"),
    Column("dwell", "Dwell (min)", DURATION, "Least stay at each stop"),
    Column("turn", "Turn (min)", DURATION, "Least time after the vehicle's last train"),
    _for_networks("reverse", "Reverse (min)", DURATION, "Least stay where it changes direction"),
    Column("max_wait", "Max wait (min)", DURATION, "Longest extra stay. 0: it runs through"),
)

LINE = Layout(
    "Line",
    "The stations in line order. Only the name is needed.",
    ("name",),
    (
        Column("name", "Station", TEXT),
        Column("km", "km", kinds.KILOMETRES, "Its position on the line"),
        Column(
            "tracks",
            "Tracks",
            kinds.TRACK_COUNT,
            "2 for a loop, or any. Empty: 1, or any at an end",
        ),
        Column("length", "Track length (m)", METRES, "Empty: any train fits"),
        Column("crossing", "Crossing (min)", DURATION, _FROM_RULES),
        _for_networks("junction", "Junction (min)", DURATION, _FROM_RULES),
        Column("reuse", "Reuse (min)", DURATION, _FROM_RULES),
        _for_networks(
            "first_end",
            "First end",
            kinds.NAMES,
            "The neighbours at one end. Empty: those before it in Lines",
        ),
        _for_networks(
            "second_end", "Second end", kinds.NAMES, "Those at the other. Empty: the rest"
        ),
        Column("block_post", "Block post", FLAG, "yes: a halt that divides a block"),
        _rare("max_wait", "Max wait (min)", DURATION, "Longest extra stay. 0: none is held here"),
        _rare("closed", "Closed", kinds.CLOSURES, "When no train is here: 13:00-14:00"),
        Column("lat", "Latitude", kinds.NUMBER, "Degrees. Only GTFS needs it"),
        Column("lon", "Longitude", kinds.NUMBER, "Degrees. Only GTFS needs it"),
    ),
)
ENDS = ("first_end", "second_end")
# What a network's workbook calls the same table.
STATIONS = replace(
    LINE,
    name="Stations",
    purpose="Every station, in any order. Lines says how they are joined.",
    columns=tuple(column for column in LINE.columns if column.key != "km"),
)
LINES = Layout(
    "Lines",
    "A row for each station of each line, in order. A junction is on several lines.",
    ("line", "at"),
    (
        Column("line", "Line", TEXT, "Its name. Empty: as above"),
        _AT,
        Column("km", "km", kinds.KILOMETRES, "Its position on this line"),
    ),
)
TRAINS = Layout(
    "Trains",
    "A row for each train, or each service that repeats. An empty cell takes its class's value.",
    ("id", "from", "to"),
    (
        Column("id", "Train", TEXT, "Its name or number"),
        Column("class", "Class", TEXT, "From Classes", "Classes"),
        _FROM,
        _TO,
        _for_networks(
            "via", "Via", kinds.NAMES, "Stations to go through, in order. Empty: the shortest way"
        ),
        Column("ready", "Ready", CLOCK, "Earliest departure, as 06:05"),
        Column("every", "Every (min)", kinds.INTERVAL, "To repeat it: 60 for hourly"),
        Column("until", "Until", CLOCK, "When the last repeat is ready"),
        Column("except", "Except", kinds.CLOCKS, "Repeats left out: 14:00; 15:00"),
        _STOPS_AT,
        Column("after", "After", TEXT, "The same vehicle's train before"),
        Column("run", "Running times (min)", kinds.DURATIONS, "Its own, in its order: 4; 5.5; 6"),
        Column("due", "Due", CLOCK, "It is late after this"),
        Column("not_after", "Not after", CLOCK, "It must arrive by this"),
        *_OF_A_CLASS,
        Column("free_departure", "Free departure", FLAG, "yes: any minute of the Period will do"),
        Column("fixed", "Fixed", FLAG, "yes: keep its rows in Times"),
        Column("number_step", "Number step", COUNT, "2 numbers the repeats 101, 103 ..."),
    ),
)
CLASSES = Layout(
    "Classes",
    "What the trains of one kind share. Give a speed here, or a column in Running times.",
    ("name",),
    (Column("name", "Class", TEXT), _STOPS_AT, *_OF_A_CLASS),
)
RUNNING = Layout(
    "Running times",
    "Minutes for each section, in a column headed with the class. Add 'back' to a second column's "
    "heading if the other direction differs.",
    ("from", "to"),
    (_FROM, _TO),
)
SECTIONS = Layout(
    "Sections",
    "Only the sections that are double, are closed for a time, or differ from Rules.",
    ("from", "to"),
    (
        _FROM,
        Column("to", "To", TEXT, "Its neighbour", "Line"),
        Column("tracks", "Tracks", COUNT, "2 for double track"),
        Column("headway", "Headway (min)", DURATION, _FROM_RULES),
        Column("clearance", "Clearance (min)", DURATION, _FROM_RULES),
        _rare("follow", "Follow (min)", DURATION, _FROM_RULES),
        Column("block", "Block", FLAG, _FROM_RULES),
        Column("closed", "Closed", kinds.CLOSURES, "10:00-11:30; 23:00-29:00"),
        Column("one_track", "One track", kinds.CLOSURES, "When one of two tracks is closed"),
    ),
)
CONNECTIONS = Layout(
    "Connections",
    "A train that waits for another to arrive. Both must stop at the station.",
    ("at", "from", "to"),
    (
        _AT,
        Column("from", "From train", TEXT, "The one that arrives", "Trains"),
        Column("to", "To train", TEXT, "The one that waits", "Trains"),
        Column("min", "At least (min)", DURATION, "From the arrival to the departure"),
        Column("max", "At most (min)", DURATION, "Empty: no limit"),
    ),
)
TRACKS = Layout(
    "Tracks",
    "Only for stations whose tracks differ from each other. List the main first.",
    ("at", "name"),
    (
        _AT,
        Column("name", "Track", TEXT, "Its name or number"),
        Column("stop", "Stops allowed", FLAG, "no: trains may only pass"),
        Column("length", "Track length (m)", METRES, "Empty: as for the station"),
        _rare("entry", "Entry", TEXT, "The neighbour it is entered from. Empty: any", "Line"),
        _rare("closed", "Closed", kinds.CLOSURES, "When no train is on it: 00:00-07:00"),
    ),
)
STOPS = Layout(
    "Stops",
    "Stops with a dwell, a time or a track of their own. A train with rows here no longer takes "
    "its class's stops.",
    ("at",),
    (
        Column("train", "Train", TEXT, "A train ...", "Trains"),
        Column("class", "Class", TEXT, "... or a class", "Classes"),
        _AT,
        Column("dwell", "Dwell (min)", DURATION, "Least stay"),
        Column("not_before", "Not before", CLOCK, "Earliest departure"),
        Column("tracks", "Tracks", kinds.NAMES, "Those that it may use: 1; 2"),
    ),
)
TIMES = Layout(
    "Times",
    "The timetable: a row for every station on a train's way. Solving fills it in, and keeps only "
    "the rows of fixed trains.",
    ("train", "at", "arr", "dep"),
    (
        Column("train", "Train", TEXT, "", "Trains"),
        _AT,
        Column("arr", "Arrival", CLOCK, "Empty at its origin"),
        Column("dep", "Departure", CLOCK, "Empty at its destination"),
        Column("track", "Track", TEXT, "Optional"),
        Column("estimated", "Estimated", FLAG, "yes: an import had to estimate it"),
    ),
)
RULES = Layout(
    "Rules",
    "What to minimise, and the margins between trains. A duration is minutes, or text such as 90s.",
    ("setting", "value"),
    _SETTINGS,
)
RESULT = Layout("Result", "How good the timetable is.", ("setting", "value"), _SETTINGS)

LAYOUTS = (
    *(LINE, LINES, TRAINS, CLASSES, RUNNING, RULES),
    *(SECTIONS, CONNECTIONS, TRACKS, STOPS, TIMES, RESULT),
)

# In these two tables each key is a row, not a column.
_OBJECTIVE = Column("objective", "Objective", kinds.choice(OBJECTIVES), ", ".join(OBJECTIVES))
SETTINGS = {
    RULES: Layout(
        "Rules",
        "",
        (),
        (
            Column("name", "Name", TEXT, "The title of the timetable"),
            Column("source", "Source", TEXT, "Where the data came from"),
            _OBJECTIVE,
            Column("period", "Period (min)", DURATION, "60: every train runs hourly, for ever"),
            Column("headway", "Headway (min)", DURATION, "Between trains that follow each other"),
            Column(
                "crossing", "Crossing (min)", DURATION, "Between opposing arrivals at a station"
            ),
            _for_networks(
                "junction",
                "Junction (min)",
                DURATION,
                "Between two moves through one end of a station, over different sections",
            ),
            Column(
                "clearance",
                "Clearance (min)",
                DURATION,
                "From one train leaving a section to an opposing one entering it",
            ),
            _rare(
                "follow",
                "Follow (min)",
                DURATION,
                "From one train leaving a block to a following one entering it",
            ),
            Column("reuse", "Reuse (min)", DURATION, "Between two trains on one station track"),
            Column("block", "Block", FLAG, "yes: a section holds one train at a time"),
            Column("resolution", "Resolution (min)", DURATION, "0.5 puts times on half minutes"),
        ),
    ),
    RESULT: Layout(
        "Result",
        "",
        (),
        (
            Column("objective", "Objective", _OBJECTIVE.kind, "What was minimised"),
            Column("value", "Value", kinds.NUMBER, "Minutes, or a weighted count of late trains"),
            Column("bound", "Bound", kinds.NUMBER, "Proved: no timetable has a lower value"),
            Column(
                "status",
                "Status",
                kinds.choice(("optimal", "feasible")),
                "optimal only where the bound equals the value",
            ),
            Column("method", "Method", TEXT, "How it was found"),
            Column("seconds", "Seconds", kinds.NUMBER, "How long that took"),
        ),
    ),
}
