"""Double track: where opposing trains meet between stations, in runs as a railway would lay it."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence

from meetpass.formats.importers.published.encounters import Encounter, Spell, overlaps
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.track import Link, link, links

# The signs of single track between two stretches of double, in about their log odds.
_MOST_SIGNS = 6.0
_LEAST_SIGN = 0.4  # of a section on which no trains meet. So is each meet that chance would give,
_FEW_MEETS, _REGULAR = 1.0, 0.25  # but less so beyond a few, since regular trains repeat one meet.
_WAIT_SIGN = 2.0  # of a train that stands for an opposing one
_SOUND_MEETS = 10  # at stations, which show that a timetable was planned with care
_WRONG_TRAIN = 3  # meets between stations that no others back up
_LONG_STAND = 180
_SHORTEST_DAY = 6 * 3600


class Doubler:
    """It weighs the times as they were first estimated, before any was moved to fit a meet.

    In the ``brisk`` meets between stations, neither train takes longer than usual. In the
    ``slow`` ones, a wait is hidden in a running time.
    """

    def __init__(
        self,
        layout: Layout,
        stated: Mapping[Link, bool],
        runs: Mapping[Link, list[Spell]],
        stays: Mapping[int, list[Spell]],
        brisk: Iterable[Encounter],
        slow: Iterable[Encounter],
    ) -> None:
        self.layout, self.stated = layout, stated
        together = [at for at, a, b in overlaps(stays) if a.visit.timed and b.visit.timed]
        self.loops, self.is_sound = set(together), len(together) >= _SOUND_MEETS
        self.given = {section for section, is_double in stated.items() if is_double}
        self.brisk = _by_section(brisk, stated)
        self.signs: dict[Link, float] = defaultdict(lambda: _LEAST_SIGN)
        for section, spells in runs.items():
            chance = _chance_meets(section, spells)
            likely = max(_LEAST_SIGN, min(chance, _FEW_MEETS + chance * _REGULAR))
            self.signs[section] = 0 if section in self.brisk else likely
        for section in _list_waits(stays):
            self.signs[section] += _WAIT_SIGN
        for meet in slow:  # the single track that it waits for may be on either side
            for section in {link(s, n) for s in meet.section for n in layout.track.near[s]}:
                self.signs[section] += _WAIT_SIGN

    def find(self, meets: Iterable[Encounter]) -> set[Link]:
        """The sections that these meets show to be double. One wrong train shows none."""
        by_section = _by_section(meets, self.stated)
        double: set[Link] = set()
        lone = []
        for line in self.layout.lines:
            sections = links(line.stations)
            for run in self._list_runs(sections, by_section):
                here = [meet for section in run for meet in by_section.get(section, ())]
                most = max(Counter(w for meet in here for w in meet.workings).values(), default=0)
                if most < len(here) or (run[0] in self.given and run[-1] in self.given):
                    double.update(run)
                elif backed := self._back_up(run, here, sections):
                    double.update(backed)
                elif len(self.layout.lines) > 1:
                    lone.append(run)
            # A lone meet on a line that is mostly double is more double track, not a mistake.
            if 2 * sum(s in double or s in self.given for s in sections) >= len(sections):
                double.update(section for section in sections if section in by_section)
        reached = {station for section in double for station in section}
        double.update(*(run for run in lone if not reached.isdisjoint({*run[0], *run[-1]})))
        return {section for section in double if section not in self.stated}

    def trust(self, meets: Iterable[Encounter]) -> set[Link]:
        """Double track for lone meets too, from loop to loop, in a timetable that is sound.

        A train with wrong times would be in more of them.
        """
        by_section = _by_section(meets, self.stated)
        counts = Counter(w for here in by_section.values() for meet in here for w in meet.workings)
        wrong = {working for working, count in counts.items() if count >= _WRONG_TRAIN}
        double: set[Link] = set()
        for line in self.layout.lines if self.is_sound else ():
            for k, section in enumerate(links(line.stations)):
                if any(wrong.isdisjoint(meet.workings) for meet in by_section.get(section, ())):
                    onward, back = line.stations[k + 1 :], line.stations[k::-1]
                    double.update([section], self._to_loop(onward), self._to_loop(back))
        return double

    def _to_loop(self, way: Sequence[int]) -> list[Link]:
        """The sections as far as the first loop or junction, if little speaks against them."""
        near = self.layout.track.near
        end = next((k for k, s in enumerate(way) if s in self.loops or len(near[s]) != 2), 0)
        sections = links(way[: end + 1])
        is_likely = sum(self.signs[section] for section in sections) <= _MOST_SIGNS / 2
        return sections if is_likely and not any(s in self.stated for s in sections) else []

    def _back_up(self, run: list[Link], meets: list[Encounter], line: list[Link]) -> list[Link]:
        """A lone meet's run as far as a brisk meet of two other trains, if one is near."""
        doubted, found = {working for meet in meets for working in meet.workings}, []
        first, last = line.index(run[0]), line.index(run[-1])
        for onward in (line[first:], line[last::-1]):
            signs = 0.0
            for k, section in enumerate(onward):
                signs += self.signs[section] * (section not in run)
                if section in self.stated or signs > _MOST_SIGNS / 2:
                    break
                if any(doubted.isdisjoint(meet.workings) for meet in self.brisk.get(section, ())):
                    found += [*run, *onward[: k + 1]]
                    break
        return found

    def _list_runs(
        self, sections: Sequence[Link], met: Mapping[Link, object]
    ) -> Iterator[list[Link]]:
        """From meet to meet, over each gap that has too few signs of being single."""
        run: list[Link] = []
        gap: list[Link] = []
        for section in sections:
            if section not in met and section not in self.given:
                gap.append(section)
                continue
            is_stated = any(s in self.stated for s in gap) or (
                section in self.given and bool(run) and run[-1] in self.given
            )
            if run and gap and (is_stated or sum(self.signs[s] for s in gap) > _MOST_SIGNS):
                yield run
                run = []
            run += [*gap, section] if run else [section]
            gap = []
        if run:
            yield run


def _by_section(meets: Iterable[Encounter], but: Container[Link]) -> dict[Link, list[Encounter]]:
    by_section = defaultdict(list)
    for meet in meets:
        if meet.section not in but:
            by_section[meet.section].append(meet)
    return by_section


def _chance_meets(section: Link, runs: Sequence[Spell]) -> float:
    """How many meets the section would see, if its trains took no notice of each other."""
    down = sum(run.visit.station == section[0] for run in runs)
    day = max(_SHORTEST_DAY, runs[-1].end - runs[0].start)
    mean = sum(run.end - run.start for run in runs) / len(runs)
    return down * (len(runs) - down) * 2 * mean / day


def _list_waits(stays: Mapping[int, list[Spell]]) -> Iterator[Link]:
    """A section for each time that a train stands until an opposing one has come off it."""
    for _, a, b in overlaps(stays):
        is_through = 0 < a.k < len(a.working.visits) - 1 and b.k > 0
        is_held = is_through and a.end - a.start >= _LONG_STAND >= a.end - b.start
        if is_held and a.following.station == b.working.visits[b.k - 1].station:
            yield from links((a.visit.station, a.following.station))
