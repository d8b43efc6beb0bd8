"""What the track must have for its published trains to run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.doubling import Doubler
from meetpass.formats.importers.published.encounters import (
    Encounter,
    Spell,
    between_stations,
    list_layovers,
    list_runs,
    list_stays,
    most_present,
    without_twins,
)
from meetpass.formats.importers.published.estimates import Pace, fill_in
from meetpass.formats.importers.published.fitting import Fitter
from meetpass.formats.importers.published.hops import ROUNDING
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.margins import Margins, infer_margins, infer_reuse
from meetpass.formats.importers.published.spans import Spans
from meetpass.formats.importers.published.track import Link, link, links
from meetpass.formats.importers.published.unlisted import add_loops, find_loops
from meetpass.formats.importers.published.workings import Working
from meetpass.model.limits import MAX_TRACKS

_ROUNDS = 3
_FITTED = ("headway", "crossing", "clearance", "junction")


@dataclass(slots=True)
class Inferred:
    """Only what is not known already. ``clashes`` are the encounters that stay conflicts."""

    double: set[Link]
    tracks: dict[int, int]
    margins: Margins
    clashes: list[Encounter]


def fit_to_track(
    workings: Sequence[Working], known: Known, layout: Layout, pace: Pace, for_passengers: bool
) -> tuple[Layout, set[Link]]:
    """Move each meet to a station where the times allow it. The rest show double track."""
    step = pace.step
    rounding = step if for_passengers and step >= ROUNDING / 2 else 0
    evidence = _Evidence(workings, known, layout, Spans(workings, pace, rounding))
    if for_passengers and (loops := evidence.find_loops(step)):
        layout = add_loops(loops, workings, known, layout, pace)
        fill_in(workings, pace)
        evidence = _Evidence(workings, known, layout, Spans(workings, pace, rounding))
    spans, doubler = evidence.spans, evidence.doubler
    double = doubler.find(evidence.certain)
    rules = infer_margins(evidence.runs, layout, doubler.given | double, step, known.rules).rules
    margins = {name: known.rules.get(name, rules.get(name, 0)) for name in _FITTED}
    stated = {station for station in layout.track.near if known.track_count(station)}
    fitter = Fitter(spans, step, layout.sides, margins, stated)
    published = {s: [stay for stay in at if stay.visit.timed] for s, at in evidence.stays.items()}
    estimated = [span for span in spans.all if len(span.runs) > 1]
    for _ in range(_ROUNDS):
        fitter.double = doubler.given | double
        fitter.tracks = _count_tracks(published, known, layout, fitter.double, step)
        fitter.fit(estimated)
        for is_last in (False, False, True):  # two trains may each have to give a little, in turn
            encounters = between_stations(list_runs(workings))
            clashes = [e for e in encounters if not (e.is_opposed and e.section in fitter.double)]
            fitter.fit(spans.of(run) for clash in clashes for run in clash[1:] if not is_last)
        more = doubler.find(each for each in encounters if each.is_opposed) - double
        if for_passengers and not layout.is_plain:
            more |= doubler.trust(e for e in clashes if e.is_opposed and e.section not in more)
        if not more:
            break
        double |= more
        estimated = [span for span in spans.all if span.is_moved]  # some need not have
    left = (clash for clash in clashes if not (clash.is_opposed and clash.section in double))
    fitter.double = doubler.given | double
    fitter.fit((spans.of(run) for clash in left for run in clash[1:]), nudges=False)
    return layout, double


class _Evidence:
    """What the times show as they were first estimated."""

    def __init__(
        self, workings: Sequence[Working], known: Known, layout: Layout, spans: Spans
    ) -> None:
        self.runs, self.stays = list_runs(workings), list_stays(workings)
        self.spans, self.known, self.layout = spans, known, layout
        meets = [each for each in between_stations(self.runs) if each.is_opposed]
        self.certain = [meet for meet in meets if spans.is_certain(meet)]
        brisk, slow = filter(spans.is_brisk, meets), filter(spans.hides_wait, meets)
        self.doubler = Doubler(layout, known.double, self.runs, self.stays, brisk, slow)

    def find_loops(self, step: int) -> dict[Link, float]:
        """The unlisted loops, but for those that would lie within double track."""
        loops = find_loops(self.certain, self.spans, self.known.double, step)
        double = self.doubler.find(meet for meet in self.certain if meet.section not in loops)
        in_order = (s for line in self.layout.lines for s in links(line.stations))
        return {s: loops[s] for s in in_order if s in loops and s not in double}


def infer(
    workings: Sequence[Working], known: Known, layout: Layout, inferred: set[Link], step: int
) -> Inferred:
    """The tracks and margins that the times need, with the ``inferred`` double track."""
    double = inferred | {section for section, is_double in known.double.items() if is_double}
    runs, stays = list_runs(workings), list_stays(workings)
    counts = _count_tracks(stays, known, layout, double, step)
    margins = infer_margins(runs, layout, double, step, known.rules)
    if "reuse" not in known.rules:
        margins.rules["reuse"] = infer_reuse(stays, counts, step)
    tracks = {s: count for s, count in counts.items() if count > 1 and not known.track_count(s)}
    clashes = [e for e in between_stations(runs) if not (e.is_opposed and e.section in double)]
    for first, second in (clash.workings for clash in clashes):
        second.fixed &= not first.fixed  # no solve could part two fixed trains
    return Inferred(inferred, tracks, margins, clashes)


def _count_tracks(
    stays: Mapping[int, list[Spell]], known: Known, layout: Layout, double: set[Link], step: int
) -> dict[int, int]:
    """For each station but those that take any number of trains."""
    counts = {}
    for station, near in layout.track.near.items():
        if stated := known.track_count(station):
            counts[station] = stated
        elif len(near) > 1 and known.stations[station].tracks != "any":
            beside_double = any(link(station, other) in double for other in near)
            here = without_twins(stays.get(station, ()))
            here = here if layout.is_plain else list_layovers(here)
            needed = max(most_present(here, step), 1 + beside_double)
            counts[station] = min(needed, MAX_TRACKS)
    return counts
