"""The entries that one table lists, and that the others refer to by name."""

from typing import Any

from meetpass.formats.tables.sheet import Cell, fold
from meetpass.model.errors import quote, suggest


class Names:
    """A name is found whatever its letter case, unless only that tells two apart."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.entries: dict[str, dict[str, Any]] = {}
        self.positions: dict[str, int] = {}
        self._folded: dict[str, str | None] = {}

    def add(self, cell: Cell, entry: dict[str, Any], name: str = "") -> None:
        name = name or cell.text
        if name in self.entries:
            raise cell.error(
                f"the {self.noun} {quote(name)} is listed twice.", "Rename or remove one."
            )
        self.entries[name], self.positions[name] = entry, len(self.positions)
        self._folded[fold(name)] = None if fold(name) in self._folded else name

    def match(self, text: str) -> str | None:
        return text if text in self.entries else self._folded.get(fold(text))

    def find(self, cell: Cell, text: str = "") -> str:
        """The name in a cell, or in a part of its text, as its own table spells it."""
        text = text or cell.text
        if (name := self.match(text)) is None:
            raise cell.error(f"there is no {self.noun} {quote(text)}.", suggest(text, self.entries))
        return name

    def find_all(self, cell: Cell, texts: list[str]) -> list[str]:
        """The names in a cell's list, each part of which may have several between commas."""
        parts = (p for text in texts for p in ([text] if self.match(text) else text.split(",")))
        return [self.find(cell, part.strip()) for part in parts if part.strip()]
