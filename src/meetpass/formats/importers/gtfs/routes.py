"""A feed's routes and agencies."""

from collections.abc import Mapping
from typing import NamedTuple

from meetpass.document.entries import Feed
from meetpass.formats.importers.gtfs.files import Files, read_whole
from meetpass.model.errors import Choice, InputError, Option, Place, quote, suggest
from meetpass.model.limits import MAX_NAME_LENGTH
from meetpass.model.names import plain

_MOST_CHOICES = 20
# Tram, metro, rail, cable tram, funicular and monorail, then the extended types of the same.
_ON_RAILS = {0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1000), 1400}


class Route(NamedTuple):
    id: str
    short_name: str
    long_name: str
    agency: str
    type: int

    @property
    def on_rails(self) -> bool:
        return self.type in _ON_RAILS


def read_routes(files: Files) -> dict[str, Route]:
    optional = "route_short_name route_long_name agency_id route_type"
    with files.rows("routes.txt", "route_id", optional) as rows:
        routes = (
            Route(
                id_.strip(),
                short.strip(),
                long.strip(),
                agency.strip(),
                read_whole(kind or "2", "route_type"),
            )
            for id_, short, long, agency, kind in rows
        )
        return {route.id: route for route in routes}


def find_routes(routes: Mapping[str, Route], wanted: str) -> set[str]:
    """The route with that id, or else all those with that name."""
    if wanted in routes:
        return {wanted}
    key = plain(wanted)
    if named := {r.id for r in routes.values() if key and key in map(plain, r[:3])}:
        return named
    alike = [route for route in routes.values() if key and key in plain(route.long_name)]
    if len({route.long_name for route in alike}) == 1:
        return {route.id for route in alike}
    place = Place(Option("route"))
    if alike:
        raise InputError(
            f"{quote(wanted)} could be any of {len(alike):,} routes.",
            place=place,
            fix="Give its id:",
            choices=[Choice(Option("route", r.id), "", r.long_name) for r in alike[:_MOST_CHOICES]],
        )
    names = dict.fromkeys(name for route in routes.values() for name in route[:3] if name)
    raise InputError(f"there is no route {quote(wanted)}.", place=place, fix=suggest(wanted, names))


def read_agency(files: Files, route: Route) -> Feed:
    """Who runs the route, as far as the feed says."""
    kind = route.type if route.type < 1800 else 2
    if files.has("agency.txt"):
        with files.rows(
            "agency.txt", "", "agency_id agency_name agency_url agency_timezone"
        ) as rows:
            for row in rows:
                id_, name, url, timezone = (
                    value.strip()[:MAX_NAME_LENGTH] or None for value in row
                )
                if not route.agency or id_ in (route.agency, None):
                    return Feed(agency=name, url=url, timezone=timezone, route_type=kind)
    return Feed(route_type=kind)
