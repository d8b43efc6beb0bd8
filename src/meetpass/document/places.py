"""How an error names an entry of the document."""

from meetpass.document.entries import Section, Train
from meetpass.model.errors import Place, quote


def named_place(noun: str, name: str, key: str, position: int | str) -> Place:
    return Place(f"{noun} {quote(name)}", (key, position))


def train_place(train: Train, position: int) -> Place:
    return named_place("train", train.id, "trains", position)


def section_place(section: Section, position: int) -> Place:
    return Place(f"section {quote(section.from_)} – {quote(section.to)}", ("sections", position))
