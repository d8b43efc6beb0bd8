"""Times the import of one line from a generated national feed: ``python -m benchmarks.gtfs``.

Every trip is a train and runs every day, so that none can be skipped unread.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from meetpass.model.times import format_clock

STATIONS = 25  # on each line
TRIPS = 100  # on each line
CLOCKS = [format_clock(minute * 60, full=True) for minute in range(48 * 60)]
HEADERS = {
    "agency": "agency_name,agency_url,agency_timezone\nGenerated,https://example.org,UTC",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\ndaily,1,1,1,1,1,1,1,20260101,20261231",
    "routes": "route_id,route_short_name,route_type",
    "stops": "stop_id,stop_name,stop_lat,stop_lon",
    "trips": "route_id,service_id,trip_id",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,"
    "drop_off_type,shape_dist_traveled",
}


def rows_of_line(line: int) -> dict[str, list[str]]:
    """Stations 3 km apart. Every fourth train skips every other one."""
    lat, lon = 40 + line // 100 * 0.1, line % 100 * 1.2
    rows = {
        "routes": [f"route-{line},R{line},2"],
        "stops": [
            f"stop-{line}-{k},Station {line}/{k},{lat:.4f},{lon + k * 0.035:.4f}"
            for k in range(STATIONS)
        ],
        "trips": [f"route-{line},daily,trip-2026-{line}-{trip}" for trip in range(TRIPS)],
        "stop_times": [],
    }
    for trip in range(TRIPS):
        way = range(0, STATIONS, 2 if trip % 8 < 2 else 1)
        for sequence, k in enumerate(way):
            minute = 300 + trip * 11 + k * 3
            rows["stop_times"].append(
                f"trip-2026-{line}-{trip},{CLOCKS[minute]},{CLOCKS[minute + 1]},"
                f"stop-{line}-{STATIONS - 1 - k if trip % 2 else k},{sequence},0,0,{k * 3000}"
            )
    return rows


def generate(folder: Path, megabytes: int) -> int:
    """Write lines until ``stop_times.txt`` has that size, and return how many."""
    for name, header in HEADERS.items():
        (folder / f"{name}.txt").write_text(f"{header}\n")
    lines = 0
    while (folder / "stop_times.txt").stat().st_size < megabytes * 10**6:
        for name, rows in rows_of_line(lines).items():
            with (folder / f"{name}.txt").open("a") as file:
                file.write("\n".join(rows) + "\n")
        lines += 1
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=int, default=1000, help="the size of stop_times.txt")
    megabytes = parser.parse_args().megabytes
    with tempfile.TemporaryDirectory() as folder:
        lines = generate(Path(folder), megabytes)
        print(f"{megabytes:,} MB, {lines * TRIPS:,} trips, {lines * STATIONS:,} stops", flush=True)
        command = [sys.executable, "-m", "meetpass", "convert", folder, "--date", "2026-02-04"]
        command += ["--route", f"R{lines // 2}", "-o", f"{folder}/line.json"]
        start = time.perf_counter()
        subprocess.run(command, check=True)
        seconds = time.perf_counter() - start
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 10**6
    print(f"{seconds:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU), peak {peak:.0f} MB")


if __name__ == "__main__":
    main()
