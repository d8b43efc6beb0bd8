"""Reads one day of one line from a feed, or lists the days and lines to choose from."""

import datetime
from collections import Counter
from dataclasses import replace

from meetpass.document.scenario import Scenario
from meetpass.formats.importers.gtfs.days import Calendar
from meetpass.formats.importers.gtfs.files import Files
from meetpass.formats.importers.gtfs.routes import Route, find_routes, read_agency, read_routes
from meetpass.formats.importers.gtfs.stations import Stops, measure
from meetpass.formats.importers.gtfs.survey import Outline, Survey, add_calls, list_trips
from meetpass.formats.importers.gtfs.trips import list_lengths, list_trains, read_trips
from meetpass.formats.importers.published import PublishedTimetable, to_scenario
from meetpass.formats.importers.published.choice import (
    MOST_CHOICES,
    cut_to_line,
    find_line,
    list_choices,
)
from meetpass.formats.importers.published.network import Network
from meetpass.formats.source import Source
from meetpass.model.errors import (
    Choice,
    InputError,
    Option,
    Place,
    phrase,
    plural,
    quote,
)
from meetpass.model.times import parse_date


def read_feed(source: Source) -> Scenario:
    feed = _Feed(source)
    date = feed.choose_date()
    survey = feed.survey(date)
    network = Network(feed.stops.stations, survey.patterns())
    line = feed.choose_line(survey, network)
    trips = read_trips(feed.files, feed.stops, feed.routes, survey.calling_at(line))
    del survey
    for trip in trips:  # a night train may call where none does on the day itself
        kept = [k for k, call in enumerate(trip.calls) if call.station in network.neighbours]
        trip.calls, trip.travelled = (
            [trip.calls[k] for k in kept],
            [trip.travelled[k] for k in kept],
        )
    whole = PublishedTimetable(
        stations=tuple(feed.stops.stations), trains=tuple(list_trains(trips))
    )
    published = cut_to_line(whole, network, line, source)
    if not any(call.dep is not None or call.arr is not None for t in trips for call in t.calls):
        raise InputError("no train has times on this line. Fill them in, in stop_times.txt.")
    stations, method = measure(published.stations, list_lengths(trips, line))
    source.note(f"stations are spaced by {method}.")
    routes = Counter(trip.route for trip in trips)
    agency = read_agency(feed.files, routes.most_common(1)[0][0])
    published = replace(
        published,
        stations=stations,
        name=f"{stations[0].name} – {stations[-1].name}, {date}",
        source=f"The GTFS feed of {agency.agency}" if agency.agency else "A GTFS feed",
    )
    scenario = to_scenario(published, source)
    return replace(scenario, gtfs=scenario.gtfs or replace(agency, start=date, end=date))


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
            raise InputError(
                phrase(
                    "none of its routes runs on rails. To read one all the same, name it with ",
                    Option("route"),
                    ".",
                )
            )
        self.railways = rails

    def choose_date(self) -> datetime.date:
        if self.options.date is not None:
            try:
                return parse_date(str(self.options.date).partition(" ")[0])
            except ValueError as error:
                raise InputError(str(error), place=Place(Option("date"))) from None
        days, typical, choices = self._survey_days()
        if typical is not None:
            self.source.note(f"all its trains run on the same days, {days}; {typical} is read.")
            return typical
        message = phrase(f"its trains run {days}. Choose a day with ", Option("date"), ".")
        if self.options.ends is None and self.chosen is None:
            survey = self.survey(None)
            network = Network(self.stops.stations, survey.patterns())
            if network.neighbours and not network.only_line():
                message = phrase(message, " Choose a line too.")
                choices += self._choices(survey, network)
        raise InputError(message, choices=choices)

    def _survey_days(self) -> tuple[str, datetime.date | None, list[Choice]]:
        trips = list_trips(self.files, self.routes)
        return self.calendar.survey({s for _, route, s in trips if route.id in self.railways})

    def survey(self, date: datetime.date | None) -> Survey:
        """Where the trains of that day call, or those of any day."""
        running = None if date is None else self.calendar.running(date)
        trips: dict[str, Outline] = {}
        shared: dict[Outline, Outline] = {}
        off_rails = 0
        for trip, route, service in list_trips(self.files, self.routes):
            days = (0,) if running is None else running.get(service, ())
            if route.id not in self.railways:
                off_rails += 0 in days
            elif days:
                outline = Outline(route.id, days)
                trips[trip] = shared.setdefault(outline, outline)
        today = {outline.route for outline in shared if 0 in outline.days}
        if date is not None and not today & (self.chosen or today):
            which = "no train" if not today else f"no train of route {quote(self.options.route)}"
            words, _, choices = self._survey_days()
            raise InputError(
                phrase(
                    f"{which} runs on {date}. Its trains run {words}: choose another day with ",
                    Option("date"),
                    ".",
                ),
                choices=choices,
            )
        if date is not None and off_rails:
            self.source.note(f"left out {plural(off_rails, 'trip')} by bus or otherwise off rails.")
        add_calls(self.files, self.stops, trips)
        survey = Survey(trips)
        self.stops.tell_apart({station for pattern in survey.patterns() for station in pattern})
        return survey

    def choose_line(self, survey: Survey, network: Network) -> list[int]:
        if self.chosen is not None:
            own = Network(self.stops.stations, survey.patterns(self.chosen))
            # Other routes may call at stations that this one passes.
            return network.line(*find_line(own, self.options.ends))
        if self.options.ends is None and network.neighbours and not network.only_line():
            choices = self._choices(survey, network)
            raise InputError(
                "it has more than one line.",
                fix="Choose one, by any two stations or by its route:",
                choices=choices,
            )
        return find_line(network, self.options.ends)

    def _choices(self, survey: Survey, network: Network) -> list[Choice]:
        choices = list_choices(network)
        if len(routes := survey.busiest_routes()) > 1:
            choices += [_route_choice(self.routes[id_], n) for id_, n in routes[:MOST_CHOICES]]
        return choices


def _route_choice(route: Route, trips: int) -> Choice:
    name = ", ".join(filter(None, (route.short_name, route.long_name)))
    return Choice(Option("route", route.id), plural(trips, "trip"), name)
