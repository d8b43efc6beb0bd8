"""The finished solves of an unfinished study, on disk: one line of JSON for each."""

import contextlib
import hashlib
import json
import os
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

_KEPT_SECONDS = 30 * 86400


def fingerprint(value: object) -> str:
    """A name for frozen data that is the same in every run."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:32]


def release() -> str:
    """By name, as the package's top level is a layer above this one."""
    return str(import_module("meetpass").__version__)


def journal_folder() -> Path:
    import platformdirs

    cache = os.environ.get("MEETPASS_CACHE") or platformdirs.user_cache_dir("meetpass", False)
    return Path(cache) / "studies"


class Journal:
    """Only the same release reads a journal back, as another may solve differently."""

    def __init__(self, study: object, notify: Callable[[str], None]) -> None:
        self.path = journal_folder() / f"{fingerprint((release(), study))}.jsonl"
        self.results: dict[str, Any] = {}
        self._notify, self._writable = notify, True
        with contextlib.suppress(OSError):
            for line in self.path.read_bytes().splitlines():
                with contextlib.suppress(ValueError, TypeError, KeyError):  # cut short by a crash
                    entry = json.loads(line)
                    self.results[entry["job"]] = entry["result"]

    def add(self, job: str, result: Any) -> None:
        text = json.dumps({"job": job, "result": result})
        self.results[job] = json.loads(text)["result"]  # just as a resumed study would have it
        if not self._writable:
            return
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with self.path.open("ab", buffering=0) as stream:
                stream.write(f"\n{text}".encode())  # the break first, to end any line cut short
        except OSError as error:
            self._writable = False
            self._notify(
                f"{self.path.parent} cannot be written ({error.strerror}), so this study could not "
                "resume after a break. Set MEETPASS_CACHE to another folder."
            )

    def discard(self) -> None:
        """Remove this journal, and those of studies that were given up long ago."""
        with contextlib.suppress(OSError):
            self.path.unlink(missing_ok=True)
            for path in self.path.parent.glob(f"{'[0-9a-f]' * 32}.jsonl"):
                if time.time() - path.stat().st_mtime > _KEPT_SECONDS:
                    path.unlink()
