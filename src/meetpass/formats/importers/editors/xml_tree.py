"""XML whose elements know their place in the file. No entity is declared, and nothing fetched."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from meetpass.formats.importers.editors.text import Edit, Text
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Place
from meetpass.model.limits import MAX_NESTING

_DECLARED = re.compile(r"""<\?xml[^>]*?encoding\s*=\s*["'](?!utf-?16)([\w-]+)""", re.IGNORECASE)
_TAG = re.compile(rb"<[^\s/>]+")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    start: int
    children: list["Element"] = field(default_factory=list)

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def all(self, *tags: str) -> list["Element"]:
        return [child for child in self.children if child.tag in tags]

    def within(self, parent: str, *tags: str) -> list["Element"]:
        return [child for each in self.all(parent) for child in each.all(*tags)]


def parse_xml(source: Source) -> tuple[Text, Element]:
    """The file's text and its root."""
    declared = _DECLARED.match(source.start)
    text = Text.of(source, declared[1] if declared else None).to_utf8()
    body = text.body.lstrip()
    skipped = text.body[: len(text.body) - len(body)]
    lines_skipped = skipped.count(b"\n")
    parser, stack = expat.ParserCreate("utf-8"), [Element("", {}, 0, 0)]

    def refuse(problem: str, fix: str) -> InputError:
        place = Place(f"line {parser.CurrentLineNumber + lines_skipped}")
        return InputError(problem, place=place, fix=fix)

    def open_element(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_NESTING:
            raise refuse(
                f"elements are nested past the limit of {MAX_NESTING} levels.", "Close them."
            )
        line, start = parser.CurrentLineNumber + lines_skipped, parser.CurrentByteIndex
        stack[-1].children.append(element := Element(tag, attributes, line, start + len(skipped)))
        stack.append(element)

    def open_doctype(*_: object) -> None:
        raise refuse("a DOCTYPE is not read, as it can pull in other files.", "Remove it.")

    parser.StartElementHandler = open_element
    parser.EndElementHandler = lambda _tag: stack.pop()
    parser.StartDoctypeDeclHandler = open_doctype
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise refuse(
            f"the XML is broken at column {error.offset + 1} ({expat.ErrorString(error.code)}).",
            "Mend it there, or save the file again.",
        ) from None
    return text, stack[0].children[0]


def set_attribute(text: Text, element: Element, name: str, value: str) -> Edit:
    """The edit that gives an attribute a value, which must need no escaping."""
    tag = _TAG.match(text.body, element.start)
    assert tag
    position = tag.end()
    while match := _ATTRIBUTE.match(text.body, position):
        if match[1] == name.encode():
            return match.start(2) + 1, match.end(2) - 1, value.encode()
        position = match.end()
    return position, position, f' {name}="{value}"'.encode()
