"""All that was inferred, as a line file to correct. The reasons and the rest are its comments."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from meetpass.formats.importers.published.notes import Findings
from meetpass.formats.toml_syntax import spell_toml
from meetpass.model.errors import spell

_WIDTH = 100
_MARGINS = ("headway", "crossing", "junction", "clearance")
_HEAD = (
    "What meetpass inferred from a published timetable. Correct it, and give it as the line file "
    "of each new one. With every station listed, one without `tracks` is a halt and an unlisted "
    "section is single. To state less, keep only the entries that you are sure of."
)


def write_details(findings: Findings) -> bytes:
    scenario, known = findings.scenario, findings.known
    document = scenario.to_dict()
    rows = [*_comment(_HEAD), "#", *_comment(f"{scenario.name or scenario.source}".strip())]
    for words in findings.sum_up():
        rows += _comment(spell(words).partition(" Set others")[0])
    # Margins stay out, since stated ones would not give way where another day's times are closer.
    rules = {name: value for name, value in document["rules"].items() if name in known.rules}
    rows += ["", f"rules = {spell_toml(rules)}"] * bool(rules)
    reasons = {loop.rpartition(" (")[0]: loop.rpartition(" (")[2][:-1] for loop in findings.loops()}
    for station in document["stations"]:
        if station["name"] not in findings.unlisted:  # each new timetable has its own
            station.pop("lat", None)
            station.pop("lon", None)
    rows += _table("stations", document["stations"], _MARGINS, reasons)
    rows += _table("lines", document.get("lines", ()), (), {})
    rows += _table("sections", document.get("sections", ()), _MARGINS, {})
    lists = [
        ("double track", findings.stretches(findings.inferred.double)),
        ("chords, where trains pass a junction at which they would reverse", findings.chords),
        *((f"a shorter {name}", places) for name, places in findings.shorter_margins().items()),
        ("conflicts in the published times", findings.clashes()),
        *(remark[:2] for remark in findings.remarks),
    ]
    for title, items in lists:
        rows += ["", *_comment(f"{title} ({len(items):,}):"), *_comment("; ".join(items))] * bool(
            items
        )
    return "\n".join([*rows, ""]).encode()


def _comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return [f"# {row}" for row in textwrap.wrap(printable, _WIDTH - 2)]


def _table(
    key: str, entries: Iterable[dict[str, Any]], left_out: Iterable[str], reasons: dict[str, str]
) -> Iterator[str]:
    rows = []
    for entry in entries:
        kept = {name: value for name, value in entry.items() if name not in left_out}
        reason = reasons.get(entry.get("name", ""))
        if set(kept) != {"from", "to"}:
            rows.append(f"  {spell_toml(kept)}," + f"  # {reason}" * bool(reason))
    yield from ["", f"{key} = [", *rows, "]"] * bool(rows)
