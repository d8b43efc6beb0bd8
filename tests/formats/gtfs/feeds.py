"""Small feeds of line L: A, B and C, 10 km apart."""

from meetpass.formats import ReadOptions, Source, read_file
from meetpass.formats.archive import pack

MONDAY, TUESDAY = "2026-02-02", "2026-02-03"
FILES = {
    "agency": "agency_name,agency_url,agency_timezone\nValley,https://example.org,Europe/London",
    "routes": "route_id,route_short_name,route_long_name,route_type\nr,L,Line L,2\nbus,B,Bus,3",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\nA,A,50,8\nB,B,50.09,8\nC,C,50.18,8",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nall,1,1,1,1,1,1,1,20260101,20261231\n"
    "mon,1,0,0,0,0,0,0,20260101,20261231\ntue,0,1,0,0,0,0,0,20260101,20261231",
}
DOWN = "1 r all: A 08:00, B 08:10-08:14, C 08:24"
UP = "2 r all: C 08:02, B 08:12-08:13, A 08:23"


def feed(*runs, **changes):
    """Each trip is "id route service: A 08:00, B 08:10-08:12, C". `None` removes a file."""
    headings = ["trip_id,route_id,service_id"]
    rows = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"]
    for trip in runs:
        heading, calls = trip.split(": ")
        headings.append(heading.replace(" ", ","))
        for k, call in enumerate(calls.split(", ")):
            stop, _, text = call.partition(" ")
            times = [f"{time}:00" if time else "" for time in text.split("-")]
            rows.append(f"{heading.split()[0]},{times[0]},{times[-1]},{stop},{k * 5}")
    files = FILES | {"trips": "\n".join(headings), "stop_times": "\n".join(rows)} | changes
    return {f"{name}.txt": f"{text}\n".encode() for name, text in files.items() if text is not None}


def read(files, **options):
    """The scenario, and its notes as one text."""
    notes = []
    source = Source.from_bytes("feed.zip", pack(files), ReadOptions(**options), notes.append)
    return read_file(source), "\n".join(notes)
