"""Puts bytes on disk so that a failure leaves what was there before."""

import os
import stat
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

from meetpass.model.errors import InputError

_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")


def is_stream(name: str) -> bool:
    """Whether the path is a device or a pipe, which is written to and never replaced."""
    if name in _STANDARD_OUTPUT or name.startswith(("/dev/fd/", "/dev/stderr")):
        return True
    with _explained():
        path = Path(name)
        return path.exists() and not path.is_file() and not path.is_dir()


def check_path(name: str, folder: bool = False) -> None:
    """Refuse a path at which a file, or a folder of files, could not be saved."""
    if is_stream(name):
        return
    with _explained():
        path = _follow_links(name)
        if not folder and (path.is_dir() or name.endswith(("/", os.sep))):
            raise InputError("it is a folder.", fix="Name a file in it.")
        if folder and path.is_file():
            raise InputError(
                "it is a file, and this format is a folder.", fix="Name a folder or a .zip."
            )
        if path.parent.is_file():
            raise InputError(
                f"{Path(name).parent} is a file, not a folder.", fix="Choose another path."
            )
        if not path.parent.is_dir():
            raise InputError(f"there is no folder {Path(name).parent}.", fix="Create it first.")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError("it is read-only.", fix="Allow writing to it, or choose another name.")
        if not path.exists():
            draft = _draft_beside(path)  # only trying tells: access() is wrong on network drives
            draft.touch(exist_ok=False)
            draft.unlink()


def save(name: str, data: bytes) -> None:
    with _explained():
        if name in _STANDARD_OUTPUT:
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif is_stream(name):
            with Path(name).open("ab") as stream:
                stream.write(data)
        else:
            with _replacing(_follow_links(name), data):
                pass


def keep_copy(path: Path) -> Path:
    """Copy a file to a name beside it that is not taken."""
    with _explained():
        names = (path.with_name(f"{path.name}{f'.{n}' * (n > 1)}.bak") for n in count(1))
        copy = next(name for name in names if not os.path.lexists(name))
        with _replacing(copy, path.read_bytes()):
            pass
        copy.chmod(stat.S_IMODE(path.stat().st_mode))
        return copy


def save_folder(name: str, files: Mapping[str, bytes]) -> None:
    """No file is replaced until all are written. Other files in the folder stay.

    An empty file is written only to blank an earlier one.
    """
    with _explained(), ExitStack() as drafts:
        folder = _follow_links(name)
        folder.mkdir(exist_ok=True)
        for file_name, data in files.items():
            if data or (folder / file_name).exists():
                drafts.enter_context(_replacing(_follow_links(folder / file_name), data))


@contextmanager
def _replacing(path: Path, data: bytes) -> Iterator[None]:
    """Write a draft on entry, and let it take the file's place on a clean exit."""
    if path.exists() and not os.access(path.parent, os.W_OK):
        yield
        path.write_bytes(data)  # the folder takes no draft, but the file itself may be written
        return
    draft = _draft_beside(path)
    try:
        with draft.open("xb") as stream:
            if path.exists():
                draft.chmod(stat.S_IMODE(path.stat().st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        yield
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _draft_beside(path: Path) -> Path:
    return path.with_name(f".meetpass-{os.urandom(6).hex()}.tmp")


def _follow_links(name: str | Path) -> Path:
    return Path(os.path.realpath(name))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, InputError):
        raise
    except PermissionError:
        raise InputError(
            "writing is not permitted. Close the file if a program has it open, "
            "or choose another place."
        ) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"it cannot be written: {reason}.", fix="Choose another place.") from None
