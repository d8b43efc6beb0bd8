"""GTFS: one day out of a feed, and a timetable as a feed."""

from meetpass.document.scenario import Scenario
from meetpass.formats.source import Source
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import InputError


def recognises(source: Source) -> bool:
    if not source.members:
        return _is_stop_times(source)
    found = [source.member(f"{name}.txt") for name in ("stops", "trips", "routes", "agency")]
    return bool(source.member("stop_times.txt")) or sum(map(bool, found)) > 1


def _is_stop_times(source: Source) -> bool:
    header = source.start.partition("\n")[0]
    return source.file_name.lower() == "stop_times.txt" and "stop_sequence" in header


def read(source: Source) -> Scenario:
    from meetpass.formats.importers.gtfs.reader import read_feed

    if not source.members:
        raise InputError("it is one file of a GTFS feed.", fix="Name the feed's folder or zip.")
    if sum(member.file_name.lower() == "stop_times.txt" for member in source.members) > 1:
        raise InputError(
            "it holds several GTFS feeds.", fix="Unpack it, and name the folder of one."
        )
    return read_feed(source)


def check(scenario: Scenario, options: WriteOptions) -> None:
    from meetpass.formats.importers.gtfs.requirements import require_facts

    require_facts(scenario)


def write(scenario: Scenario, options: WriteOptions) -> dict[str, bytes]:
    from meetpass.formats.importers.gtfs.writer import write_feed

    return write_feed(scenario, options.notify)
