"""Fills a timetable with further trains of a class, a pair at a time, and moves none of its own."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, cycle

from meetpass.document.scenario import Scenario
from meetpass.document.timings import to_timings
from meetpass.formats.cutting import Ways
from meetpass.model.errors import NOWHERE, InputError, quote
from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Journey
from meetpass.model.network import Network
from meetpass.model.times import round_up
from meetpass.model.ways import Wayfinder
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import call_of
from meetpass.rules.fit import has_room
from meetpass.solver.clock import Clock
from meetpass.solver.instance import solve_instance
from meetpass.solver.options import Options
from meetpass.studies.capacity.specimens import Pair, Specimen
from meetpass.studies.parts import as_facts, revised

# In the first sweep the newest pairs stay loose, so that their meets can move to suit the next.
# The second looks for gaps that the first has left.
LOOSE_PAIRS = (2, 0)
STEP_WORK = 1000

Placed = tuple[Journey, Times]


def as_a_train(network: Network, specimen: Specimen) -> Specimen:
    """The specimen with its ``via``, or an ``InputError`` where no train can run as it does."""
    train, journey = specimen
    names = [network.stations[call.station].name for call in journey.calls]
    for name, call in zip(names, journey.calls, strict=True):
        if network.stations[call.station].tracks and not call.pass_tracks:
            raise InputError(f"no track at {quote(name)} is entered in one of the two directions.")
        if call.booked and not has_room(network, journey, call):
            raise InputError(f"this class cannot stand at {quote(name)}.")
    via = Ways(network).via(names)
    stations = [network.index[name] for name in (train.from_, *via, train.to)]
    with suppress(InputError):  # two ways tie
        if Wayfinder(network).through(stations, NOWHERE) == journey.legs:
            return Specimen(replace(train, via=via), journey)
    raise InputError("trains take the shortest way, and a section of this corridor is on none.")


def fit_pairs(
    timetable: Scenario, pair: Pair, window: tuple[int, int], seed: int, give_up: Callable[[], bool]
) -> tuple[Scenario, bool]:
    """The timetable with further pairs at its end, and whether it was filled before ``give_up``."""
    filler = _Filler(timetable.instance, pair, window, seed)
    finished = not any(give_up() for loose in LOOSE_PAIRS for _ in filler.sweep(loose))
    network, trains = timetable.instance.network, list(timetable.trains)
    for (model, _), (journey, times) in zip(cycle(pair), filler.added):
        timings = to_timings(network, journey, times)
        trains.append(replace(model, id=journey.id, ready=times.goes(0), times=timings))
    return replace(timetable, trains=tuple(trains), result=None), finished


class _Filler:
    def __init__(self, timetable: Instance, pair: Pair, window: tuple[int, int], seed: int) -> None:
        self._pair, self._window = pair, window
        self._options = Options(work=STEP_WORK, workers=1, seed=seed)
        self._taken = {journey.id for journey in timetable.journeys}
        self._facts = _in_the_way(timetable, pair)
        self.added: list[Placed] = []

    def sweep(self, loose_pairs: int) -> Iterator[None]:
        """Add pairs, each behind the last, until one is too late. Yields before each."""
        added, (opens, closes), earlier = self.added, self._window, len(self.added)
        taken = self._taken | {journey.id for journey, _ in added}
        ids = (name for n in count(1) if (name := f"extra {n}") not in taken)
        opens = round_up(opens, self._facts.network.resolution)
        while True:
            yield
            ready = [times.goes(0) for _, times in added[earlier:][-2:]] or [opens, opens]
            new = [
                (revised(each, id=next(ids), ready=time), Times())
                for (_, each), time in zip(self._pair, ready, strict=True)
            ]
            settled = max(earlier, len(added) - 2 * loose_pairs)
            loose = [*added[settled:], *new]
            # The window's end is no hard limit, as the solver would stop to explain a miss.
            trial = self._trial(added[:settled], loose)
            times = solve_instance(trial, Clock(self._options)).timetable.times[-len(loose) :]
            if any(each.clock[-1] > closes for each in times):
                return
            added[settled:] = zip((journey for journey, _ in loose), times, strict=True)

    def _trial(self, settled: Sequence[Placed], loose: Sequence[Placed]) -> Instance:
        """The loose trains, after every vehicle that still runs once they are ready."""
        facts, margin = self._facts, self._facts.network.widest_margin
        since, until = min(each.ready for each, _ in loose) - margin, self._window[1] + margin
        near = facts.only(
            [
                train
                for trains in facts.vehicles()
                if max(facts.times[each].clock[-1] for each in trains) >= since
                and min(facts.times[each].clock[0] for each in trains) <= until
                for train in trains
            ]
        )
        more = [(replace(j, fixed=True), t) for j, t in settled if t.clock[-1] >= since]
        more += [(journey, Times()) for journey, _ in loose]
        journeys = (replace(j, vehicle=n) for n, (j, _) in enumerate(more, len(near.journeys)))
        times = (*near.times, *(each for _, each in more))
        return replace(near, journeys=(*near.journeys, *journeys), times=times)


def _in_the_way(timetable: Instance, pair: Pair) -> Instance:
    """As facts, the trains that claim something that the pair does, each cut to that part."""
    book, journeys, times = RuleBook(timetable), list(timetable.journeys), list(timetable.times)
    wanted = {claim.resource for _, journey in pair for claim in book.along(journey.legs)}
    near = []
    for train, journey in enumerate(timetable.journeys):
        shared = [claim for claim in book.along(journey.legs) if claim.resource in wanted]
        if not shared:
            continue
        near.append(train)
        first = max(0, call_of(min(claim.enter for claim in shared)) - 1)
        last = min(len(journey.legs), call_of(max(claim.leave for claim in shared)) + 1)
        if journey.after is journey.successor is None and last - first < len(journey.legs):
            own = times[train]
            times[train] = Times(own.clock[2 * first : 2 * last], own.tracks[first : last + 1])
            legs, runs = journey.legs[first:last], journey.runs[first:last]
            calls, ready = journey.calls[first : last + 1], own.goes(first)
            journeys[train] = revised(journey, calls=calls, legs=legs, runs=runs, ready=ready)
    cut = replace(timetable, journeys=tuple(journeys), times=tuple(times), connections=())
    return replace(as_facts(cut.only(near)), objective="delay")
