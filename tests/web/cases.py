"""Generated inputs for the page."""

import io
import zipfile

from meetpass.model.times import format_clock

STOPS = ("Ash", "Beech", "Cherry", "Damson", 'Elm "Halt"')


def feed_zip():
    """A line that forks at Cherry, with a service for weekdays and one for weekends."""
    trips, times = ["route_id,service_id,trip_id"], []
    for route, way in (("main", (0, 1, 2, 3)), ("branch", (2, 4))):
        for service, hours in (("week", (6, 7, 8)), ("end", (9,))):
            for hour in hours:
                for name, stops, minute in (("D", way, 0), ("U", way[::-1], 10)):
                    trip = f"{route[0].upper()}{name}{hour}"
                    trips.append(f"{route},{service},{trip}")
                    for k, stop in enumerate(stops):
                        comes = hour * 3600 + (minute + 12 * k) * 60
                        clocks = (format_clock(t, full=True) for t in (comes, comes + 120))
                        times.append(f"{trip},{','.join(clocks)},s{stop},{k + 1}")
    names = ['"' + name.replace('"', '""') + '"' for name in STOPS]
    days = "monday,tuesday,wednesday,thursday,friday,saturday,sunday"
    tables = {
        "agency": ["agency_name,agency_url,agency_timezone", "Woods,https://example.org,UTC"],
        "routes": ["route_id,route_short_name,route_type", "main,M,2", "branch,B,2"],
        "stops": ["stop_id,stop_name,stop_lat,stop_lon"]
        + [f"s{k},{name},{50 + k / 10},8" for k, name in enumerate(names)],
        "calendar": [
            f"service_id,{days},start_date,end_date",
            "week,1,1,1,1,1,0,0,20200106,20200202",
            "end,0,0,0,0,0,1,1,20200106,20200202",
        ],
        "trips": trips,
        "stop_times": ["trip_id,arrival_time,departure_time,stop_id,stop_sequence", *times],
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, rows in tables.items():
            archive.writestr(f"{name}.txt", "\n".join(rows))
    return content.getvalue()


def crowded_line(trains=60):
    """Too hard to prove, so a solve lasts until it is stopped."""
    stations = [{"name": f"S{k}", "km": 9 * k + k * k % 5, "tracks": 2} for k in range(10)]
    del stations[0]["tracks"], stations[-1]["tracks"]
    return {
        "stations": stations,
        "trains": [
            {
                "id": f"T{k}",
                "from": "S9" if k % 2 else "S0",
                "to": "S0" if k % 2 else "S9",
                "ready": format_clock(6 * 3600 + k * 660),
                "speed": 50 + k * 17 % 60,
            }
            for k in range(trains)
        ],
    }
