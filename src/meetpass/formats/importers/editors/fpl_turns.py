"""Which train a vehicle works next in an .fpl file, where trains may be copies of others."""

from collections.abc import Iterator, Mapping, Sequence

from meetpass.formats.importers.editors.xml_tree import Element


def is_copy(train: Element) -> bool:
    return train.get("islink").lower() == "true"


def qualify(trains: Sequence[Element]) -> dict[int, str]:
    """The id of each train, by its place in the file. A copy's is "parent;link;count"."""
    parents = [train for train in trains if train.get("id") and not is_copy(train)]
    ids = {train.start: train.get("id") for train in parents}
    # A link lists its copies by their positions among the trains of one direction.
    alike = {
        (tag, str(position)): train
        for tag in {train.tag for train in trains}
        for position, train in enumerate(each for each in trains if each.tag == tag)
    }
    for parent in parents:
        for number, link in enumerate(parent.all("tl")):
            for count, position in enumerate(link.get("tli").split(";")):
                if (copy := alike.get((parent.tag, position))) and is_copy(copy):
                    ids[copy.start] = f"{parent.get('id')};{number};{count}"
    return ids


def list_turns(
    turns: Sequence[Element], trains: Sequence[Element], ids: Mapping[int, str]
) -> Iterator[tuple[str, str]]:
    """The transitions, and those that a link with `tlt` gives its copies."""
    by_id = {ids[train.start]: train for train in trains if train.start in ids}
    for turn in turns:
        first, following = turn.get("first"), turn.get("next")
        yield first, following
        for number, link in enumerate(by_id[first].all("tl") if first in by_id else ()):
            if link.get("tlt").lower() == "true" and following in by_id:
                # Each copy goes on as the train that lies as many copies after the parent's next.
                series, _, last = following.rpartition(";")
                if not is_copy(by_id[following]):
                    series, last = f"{following};{number}", "-1"
                for count in range(link.get("tli").count(";") + 1):
                    yield f"{first};{number};{count}", f"{series};{int(last) + 1 + count}"
