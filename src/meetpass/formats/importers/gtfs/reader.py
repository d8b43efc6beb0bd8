"""Reads one day of a feed, or lists the days to choose from."""

import datetime
from collections import Counter
from dataclasses import replace

from meetpass.document.scenario import Scenario, with_labels
from meetpass.formats.importers.gtfs.days import Calendar
from meetpass.formats.importers.gtfs.files import Files
from meetpass.formats.importers.gtfs.routes import find_routes, read_agency, read_routes
from meetpass.formats.importers.gtfs.stations import Stops
from meetpass.formats.importers.gtfs.survey import Outline, add_calls, list_trips, narrow
from meetpass.formats.importers.gtfs.trips import list_trains, measure, read_trips
from meetpass.formats.importers.published import PublishedTimetable, import_timetable
from meetpass.formats.importers.published.track import link
from meetpass.formats.importers.published.wording import Remark
from meetpass.formats.source import Source
from meetpass.model.errors import Choice, InputError, Option, Place, Words, plural, quote
from meetpass.model.times import parse_date

_MOST_PARTS = 10


def read_feed(source: Source) -> Scenario:
    feed = _Feed(source)
    date = feed.choose_date()
    outlines, off_rails = feed.survey(date)
    feed.stops.identify({outline.pattern for outline in set(outlines.values())})
    every, outlines = outlines, narrow(outlines, feed.stops, feed.chosen, source.options.ends)
    far = [trip for trip, outline in every.items() if 0 in outline.days and trip not in outlines]
    trips = read_trips(feed.files, feed.stops, feed.routes, outlines)
    if not any(call.dep is not None or call.arr is not None for t in trips for call in t.calls):
        raise InputError("no train has times.", fix="Fill them in, in stop_times.txt.")
    method = measure(trips, feed.stops.stations)
    wanted = (trip for trip in trips if trip.route.id in (feed.chosen or feed.railways))
    routes = Counter(trip.route for trip in wanted) or Counter([trips[0].route])
    agency = read_agency(feed.files, routes.most_common(1)[0][0])
    stations, trains = feed.stops.only_served(list_trains(trips, feed.chosen or ()))
    published = PublishedTimetable(
        stations=stations,
        trains=trains,
        lines=(),
        source=f"The GTFS feed of {agency.agency}" if agency.agency else "A GTFS feed",
        for_passengers=True,
    )
    buses = f"left out {plural(len(off_rails), 'trip')} by bus or otherwise off rails"
    remarks = [Remark(buses, off_rails)]
    remarks.append(Remark(f"left out {plural(len(far), 'train')} with no call on the line", far))
    scenario = import_timetable(published, source, remarks=remarks).scenario
    ends = f"{scenario.stations[0].name} – {scenario.stations[-1].name}"
    if not scenario.lines:
        is_measured = any(station.km for station in scenario.stations)
        spacing = method if is_measured else "running time, since the feed has no distances"
        source.note(f"stations are spaced by {spacing}.")
    is_one_agency = agency.agency and len({route.agency for route in routes}) == 1
    network = (
        f"The network of {agency.agency}" if is_one_agency else f"The network in {source.file_name}"
    )
    return with_labels(
        scenario,
        name=f"{network if scenario.lines else ends}, {date}",
        gtfs=scenario.gtfs or replace(agency, start=date, end=date),
    )


class _Feed:
    """A feed, and the user's choices in it."""

    def __init__(self, source: Source) -> None:
        self.source, self.options, self.files = source, source.options, Files(source)
        self.stops, self.routes = Stops(self.files), read_routes(self.files)
        self.calendar = Calendar(self.files)
        wanted = self.options.route
        self.chosen = None if wanted is None else find_routes(self.routes, wanted)
        # A route that is asked for counts as a railway, since some feeds give theirs a wrong type.
        rails = {route.id for route in self.routes.values() if route.on_rails}
        if self.chosen and rails.isdisjoint(self.chosen):
            rails = self.chosen
        if not rails:
            fix = ("To read one all the same, name it with ", Option("route"), ".")
            raise InputError("none of its routes runs on rails.", fix=fix)
        self.railways = rails

    def choose_date(self) -> datetime.date:
        if self.options.date is not None:
            try:
                return parse_date(str(self.options.date).partition(" ")[0])
            except InputError as error:
                raise error.within(Place(Option("date"))) from None
        days, typical, choices = self._survey_days()
        if typical is None:
            fix: Words = ("Choose a day with ", Option("date"), ".")
            if self.options.ends is None and self.chosen is None and (parts := self._list_parts()):
                fix, choices = (fix, " Its whole network is read, or one part:"), choices + parts
            raise InputError(f"its trains run {days}.", fix=fix, choices=choices)
        self.source.note(f"all its trains run on the same days, {days}; {typical} is read.")
        return typical

    def _list_parts(self) -> list[Choice]:
        """The ends and routes that most trips have, unless one trip calls at all of those ends."""
        every = list_trips(self.files, self.routes, self.railways)
        outlines = {id_: Outline(id_, (0,)) for id_ in self.routes}
        trips = {trip: outlines[route] for trip, route, _ in every if route is not None}
        add_calls(self.files, self.stops, trips)
        routes, ends, patterns = Counter[str](), Counter[tuple[int, int]](), set()
        for outline, count in Counter(trips.values()).items():
            if len(pattern := outline.pattern) > 1 and pattern[0] != pattern[-1]:
                routes[outline.route] += count
                ends[link(pattern[0], pattern[-1])] += count
                patterns.add(pattern)
        termini = {station for pair in ends for station in pair}
        if any(termini.issubset(pattern) for pattern in patterns):
            return []
        stations = self.stops.stations
        choices = [
            Choice(Option("between", (stations[a].name, stations[b].name)), plural(count, "trip"))
            for (a, b), count in ends.most_common(_MOST_PARTS)
        ]
        for id_, count in routes.most_common(_MOST_PARTS * (len(routes) > 1)):
            name = ", ".join(filter(None, self.routes[id_][1:3]))
            choices.append(Choice(Option("route", id_), plural(count, "trip"), name))
        return choices

    def _survey_days(self) -> tuple[str, datetime.date | None, list[Choice]]:
        trips = list_trips(self.files, self.routes, self.railways)
        return self.calendar.survey({s for _, route, s in trips if route is not None})

    def survey(self, date: datetime.date) -> tuple[dict[str, Outline], list[str]]:
        """Where the trains of that day call, and the ids of its trips that are not trains."""
        running = self.calendar.running(date)
        trips: dict[str, Outline] = {}
        shared: dict[Outline, Outline] = {}
        off_rails = []
        for trip, route, service in list_trips(self.files, self.routes, self.railways):
            days = running.get(service, ())
            if route is None:
                off_rails += [trip] * (0 in days)
            elif days:
                outline = Outline(route, days)
                trips[trip] = shared.setdefault(outline, outline)
        today = {outline.route for outline in shared if 0 in outline.days}
        if not today & (self.chosen or today):
            which = "no train" if not today else f"no train of route {quote(self.options.route)}"
            words, _, choices = self._survey_days()
            raise InputError(
                f"{which} runs on {date}. Its trains run {words}.",
                fix=("Choose another day with ", Option("date"), "."),
                choices=choices,
            )
        add_calls(self.files, self.stops, trips)
        return trips, off_rails
