"""The rules about a station's tracks: track, fit and turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from meetpass.checker.allocation import Allocation, Crowd, Stay
from meetpass.checker.findings import Findings
from meetpass.checker.movements import Movements, Spell
from meetpass.checker.wording import apart, during, join, short_of
from meetpass.model.closures import closures_during
from meetpass.model.errors import plural
from meetpass.model.network import Station
from meetpass.model.times import format_clock


def track(moves: Movements, findings: Findings) -> None:
    """A train has a track to itself, and the next comes at least ``reuse`` later."""
    for position, station in moves.stations:
        if not station.tracks:
            continue
        for visits in _busy_periods(_with_layovers(moves, position), station.reuse):
            if position not in moves.turning_points and _keep_apart(moves, visits, station.reuse):
                continue
            stays = [_stay(moves, visit, station.reuse) for visit in visits]
            known = [stay for stay in stays if len(stay.tracks) == 1]
            if len({stay.tracks for stay in known}) < len(known):
                _share_a_track(moves, findings, position, known)
            if len(known) < len(stays) and not _have_room(stays):
                _find_tracks(moves, findings, position, stays)


def fit(moves: Movements, findings: Findings) -> None:
    """A train stands only where it may and has room. It passes there too, or on the main."""
    is_roomy = {n: not each.tracks and each.length is None for n, each in moves.stations}
    doubtful = (
        (train, k)
        for train, (j, tracks) in enumerate(zip(moves.journeys, moves.tracks, strict=True))
        for k, call, number in zip(count(), j.calls, tracks)
        if not (
            (call.stand_tracks and call.pass_tracks) or is_roomy[call.station]
            if number is None
            else number in call.stand_tracks and number in call.pass_tracks
        )
    )
    for position, (comes, goes, train, k) in moves.in_order(doubtful):
        station = moves.network.stations[position]
        journey, number = moves.journeys[train], moves.tracks[train][k]
        call = journey.calls[k]
        stands = call.booked or goes > comes
        allowed = call.stand_tracks if stands else call.pass_tracks
        if number is not None:
            fits = number in allowed
        elif station.tracks:
            fits = bool(allowed)
        else:
            fits = not stands or station.length is None or journey.length <= station.length
        if not fits:
            named = None if number is None else station.tracks[number].name
            end = moves.network.comes_by(journey.legs, k)
            entered = station.tracks_from(end if k or journey.after is None else None)
            message = (
                f"{journey.id} {'stands at' if stands else 'passes'} {station.name} "
                f"{during(comes, goes)}{f' on track {named}' if named else ''}, "
                f"but {_misfit(station, entered, named, journey.length)}."
            )
            findings.add("fit", [train], position, comes, None, message)


def turn(moves: Movements, findings: Findings) -> None:
    """A vehicle's next train leaves at least ``turn`` after it arrives, from the same track."""
    for before, after, position in moves.turns():
        station, departs = moves.network.stations[position], moves.goes[after][0]
        margin, gap = moves.journeys[after].turn, departs - moves.comes[before][-1]
        leaves = f"{moves.ids[after]} leaves {station.name} at {format_clock(departs)}"
        arrives = f"its vehicle arrives as {moves.ids[before]}"
        if gap < margin:
            missed_by = margin - gap
            fault = f": {short_of('turn', margin, gap)}" if margin else ""
            message = f"{leaves}, {apart(gap)} {arrives}{fault}."
        elif station.tracks and not _turn_tracks(moves, before, after):
            missed_by = None
            out, back = (
                " or ".join(station.tracks[number].name for number in _tracks(moves, *call))
                for call in ((after, 0), (before, -1))
            )
            message = f"{leaves} from track {out}, but {arrives} on track {back}."
        else:
            continue
        findings.add("turn", [before, after], position, departs, missed_by, message)


def list_stays(moves: Movements, station: int) -> dict[tuple[int, int], Stay]:
    """The stays at a station, by the train and the number of the call at which each begins."""
    reuse = moves.network.stations[station].reuse
    return {visit[2:]: _stay(moves, visit, reuse) for visit in _with_layovers(moves, station)}


def _misfit(station: Station, entered: list[int], named: str | None, length: float) -> str:
    tracks = [station.tracks[n] for n in entered if named in (None, station.tracks[n].name)]
    if station.tracks and not tracks:
        return f"{'that track' if named else 'every track there'} is entered from the other end"
    if not named and len(entered) < len(station.tracks):
        return "no track that it may enter from that end suits it"
    lengths = [each.length for each in tracks if each.stop] if tracks else [station.length]
    if not lengths:
        return "that track allows no stops" if named else "no track there allows stops"
    if any(room is None or length <= room for room in lengths):
        return "its stop is booked on another track" if named else "no track of its stop fits it"
    longest = max(room or 0 for room in lengths)
    which = "that track" if named else "the longest track to stand on"
    return f"it is {length:g} m long and {which} is {longest:g} m"


def _tracks(moves: Movements, train: int, k: int) -> tuple[int, ...]:
    """The tracks that a train may be on: the named one, else those it fits, else any."""
    call, named = moves.journeys[train].calls[k], moves.tracks[train][k]
    tracks = moves.network.stations[call.station].tracks
    if named is not None:
        return (named,)
    allowed = call.stand_tracks if moves.stands(train, k) else call.pass_tracks
    return allowed or tuple(range(len(tracks)))


def _turn_tracks(moves: Movements, before: int, after: int) -> tuple[int, ...]:
    onward = set(_tracks(moves, after, 0))
    return tuple(number for number in _tracks(moves, before, -1) if number in onward)


def _with_layovers(moves: Movements, station: int) -> list[Spell]:
    """A station's visits, with the arrival and departure of a turning vehicle as one."""
    if station not in moves.turning_points:
        return moves.visits[station]
    visits = []
    for visit in moves.visits[station]:
        comes, goes, train, k = visit
        journey = moves.journeys[train]
        if journey.successor is not None and k == len(journey.runs):
            visit = (comes, max(goes, moves.goes[journey.successor][0]), train, k)
        elif journey.after is not None and k == 0:
            in_order = moves.comes[journey.after][-1] <= comes
            if in_order and _turn_tracks(moves, journey.after, train):
                continue
        visits.append(visit)
    return visits


def _busy_periods(visits: Sequence[Spell], reuse: int) -> Iterator[Sequence[Spell]]:
    """Each run of two or more visits between moments when the station is empty."""
    first, empty = 0, -1
    for index, (comes, goes, _, _) in enumerate(visits):
        if comes >= empty:
            if index - first > 1:
                yield visits[first:index]
            first = index
        if (frees := (goes if goes > comes else comes) + reuse) > empty:
            empty = frees
    if len(visits) - first > 1:
        yield visits[first:]


def _keep_apart(moves: Movements, visits: Sequence[Spell], reuse: int) -> bool:
    """Whether each visit names its track, and finds it free."""
    frees: dict[int, int] = {}
    for comes, goes, train, k in visits:
        if (number := moves.tracks[train][k]) is None or comes < frees.get(number, comes):
            return False
        frees[number] = max(comes, goes) + reuse
    return True


def _stay(moves: Movements, visit: Spell, reuse: int) -> Stay:
    comes, goes, train, k = visit
    journey, tracks = moves.journeys[train], _tracks(moves, train, k)
    stay = Stay(comes, max(comes, goes) + reuse, train, journey.vehicle, tracks)
    stay.fixed_part = stay if journey.fixed else None
    after = journey.successor
    if after is not None and k == len(journey.runs) and moves.goes[after][0] >= comes:
        stay.tracks = _turn_tracks(moves, train, after) or tracks
        stay.train = moves.keeper(train, after)
        if journey.fixed != moves.fixed[after]:
            time, fixed = (comes, train) if journey.fixed else (goes, after)
            stay.fixed_part = replace(stay, comes=time, frees=time + reuse, train=fixed)
            stay.fixed_part.tracks = _open_tracks(moves, visit, stay.tracks, time, time)
    stay.tracks = _open_tracks(moves, visit, stay.tracks, comes, max(comes, goes))
    return stay


def _open_tracks(
    moves: Movements, visit: Spell, tracks: tuple[int, ...], comes: int, goes: int
) -> tuple[int, ...]:
    """Those that are open for the whole stay. Where none is, ``closed_track`` says so."""
    station = moves.network.stations[moves.journeys[visit[2]].calls[visit[3]].station]
    closed = [
        n
        for n in tracks
        if (own := station.tracks[n].closed) and closures_during(own, comes, goes, moves.period)
    ]
    return (closed and tuple(n for n in tracks if n not in closed)) or tracks


def _have_room(stays: Sequence[Stay]) -> bool:
    """Whether no more are ever present than the fewest tracks that any may use."""
    fewest = min(len(stay.tracks) for stay in stays)
    freed = sorted(stay.frees for stay in stays)
    return all(free <= stay.comes for free, stay in zip(freed, stays[fewest:], strict=False))


def _share_a_track(
    moves: Movements, findings: Findings, position: int, stays: Sequence[Stay]
) -> None:
    """List the pairs that clash among stays whose tracks are known."""
    by_track: dict[int, list[Spell]] = {}
    for index, stay in enumerate(stays):
        by_track.setdefault(stay.tracks[0], []).append((stay.comes, stay.frees, stay.train, index))
    for spells in by_track.values():
        for earlier, later in moves.too_close(spells, 0, findings):
            first, second = stays[earlier[3]], stays[later[3]]
            a, b = first.fixed_part, second.fixed_part
            if a and b and a.overlaps(b):
                first, second = (a, b) if a.comes <= b.comes else (b, a)
            _list_pair(moves, findings, position, first, second)


def _list_pair(
    moves: Movements, findings: Findings, position: int, first: Stay, second: Stay
) -> None:
    station, missed_by = moves.network.stations[position], first.frees - second.comes
    gap, trains = station.reuse - missed_by, [first.train, second.train]
    which = "the only track" if station.is_halt else f"track {station.tracks[first.tracks[0]].name}"
    message = (
        f"{moves.ids[second.train]} takes {which} at {station.name} at "
        f"{format_clock(second.comes)}, {apart(gap)} {moves.ids[first.train]} leaves it: "
        f"{short_of('reuse time', station.reuse, gap)}."
    )
    findings.add("track", trains, position, second.comes, missed_by, message)


def _find_tracks(
    moves: Movements, findings: Findings, position: int, stays: Sequence[Stay]
) -> None:
    """List the crowds that no choice of tracks can part.

    Fixed trains go first and alone, so that their own clashes neither hide nor blame another.
    """
    whole = {stay.fixed_part: stay for stay in stays if stay.fixed_part}
    among_fixed = Allocation({})
    for part in sorted(whole, key=lambda part: part.comes):
        if crowd := among_fixed.admit(part):
            _list_crowd(moves, findings, position, crowd)
    if all(stay.fixed_part is stay for stay in stays):
        return
    excused = among_fixed.excused.items()
    allocation = Allocation({whole[a]: {whole[b] for b in others} for a, others in excused})
    for stay in stays:
        if findings.is_full(False):
            return
        if crowd := allocation.admit(stay):
            _list_crowd(moves, findings, position, crowd)


def _list_crowd(moves: Movements, findings: Findings, position: int, crowd: Crowd) -> None:
    if len(crowd.stays) == 2 and all(len(stay.tracks) == 1 for stay in crowd.stays):
        return  # _share_a_track has listed it
    station, last = moves.network.stations[position], crowd.stays[-1]
    trains = list(dict.fromkeys(stay.train for stay in crowd.stays))
    names = join([moves.ids[train] for train in trains])
    usable = len({number for stay in crowd.stays for number in stay.tracks})
    if not crowd.proved:
        fault = "the search for a way to share its tracks gave up (name them in `times`)"
    elif not all(stay.overlaps(last) for stay in crowd.stays) or usable >= len(crowd.stays):
        fault = "no choice among the tracks that they may use keeps them apart"
    elif usable < len(station.tracks):
        fault = f"they may use only {usable} of its {len(station.tracks)} tracks"
    else:
        fault = f"it has only {plural(usable, 'track')}"
    free = min(stay.frees for stay in crowd.stays[:-1] if stay.overlaps(last))
    message = (
        f"{names} each need a track at {station.name}, but {fault}: {moves.ids[last.train]} comes "
        f"at {format_clock(last.comes)}, and none is free until {format_clock(free)}."
    )
    findings.add("track", trains, position, last.comes, free - last.comes, message)
