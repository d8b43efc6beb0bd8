"""Where a command's result goes: the files of ``-o``, or standard output."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from meetpass.cli.terminal import note, show_bytes, tell
from meetpass.model.errors import InputError, joined

if TYPE_CHECKING:
    from meetpass.formats import Item, Source

STANDARD_OUTPUT = Path("-")
_DEVICE = Path("/dev/stdout")


class Outputs:
    """The outputs that ``-o`` and ``--to`` ask for, made from the input ``original``."""

    def __init__(
        self,
        paths: Sequence[Path] | None,
        to: str | None,
        original: "Source | None" = None,
        corridor: str | None = None,
    ) -> None:
        from meetpass.formats import WriteOptions

        paths, streams = paths or (), {STANDARD_OUTPUT, _DEVICE}
        self.files = [path for path in dict.fromkeys(paths) if path not in streams]
        self.to = to
        self.takes_standard_output = not streams.isdisjoint(paths) if paths else to is not None
        self.options = WriteOptions(original=original, corridor=corridor, notify=note)

    def check(self, item: "Item") -> None:
        """Refuse a path or a format that will not take the result for ``item``, before any work."""
        from meetpass import formats

        for path in self.files:
            formats.check_output(path, self.to, item, self.options)
        if self.takes_standard_output:
            formats.check_output(STANDARD_OUTPUT, self.to or "json", item, self.options)

    def write(self, item: "Item") -> None:
        """Write every output that can be written, then raise ``InputError`` for any others."""
        from meetpass import formats

        failures = []
        for path in self.files:
            try:
                formats.write_file(item, path, self.to, self.options)
            except InputError as error:
                failures.append(error.words)
            else:
                tell(f"Wrote {path}")
        if self.takes_standard_output:
            show_bytes(formats.render(item, self.to or "json", self.options))
        if failures:
            raise InputError(joined("\n", failures))
