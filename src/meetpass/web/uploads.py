"""The files that the page has been given. A request names one by its id, never by a path."""

import hashlib
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from meetpass.formats import ReadOptions, Source
from meetpass.formats.options import Notify
from meetpass.model.errors import InputError
from meetpass.model.limits import MAX_FILE_BYTES

MOST_UPLOADS = 100
MOST_BYTES = 2 * MAX_FILE_BYTES


@dataclass(frozen=True)
class Upload:
    """``options`` are those of the command line, for the file that it named."""

    name: str
    data: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=ReadOptions)

    @cached_property
    def id(self) -> str:
        digest = hashlib.sha256(self.data)
        digest.update(ascii((self.name, self.options)).encode())
        return digest.hexdigest()[:20]


def open_uploads(uploads: Sequence[Upload], choices: dict[str, Any], notify: Notify) -> Source:
    """The files as one input, with the page's ``choices`` laid over their own options."""
    options = replace(uploads[0].options, **choices)
    members = [Source.from_bytes(each.name, each.data, options, notify) for each in uploads]
    return members[0] if len(members) == 1 else Source.from_members("The files", members)


class Uploads:
    """The oldest make room for new ones. Those of the command line, ``given``, always stay."""

    def __init__(self, given: Sequence[Upload] = ()) -> None:
        self.given = {upload.id: upload for upload in given}
        self._recent: dict[str, Upload] = {}
        self._lock = threading.Lock()

    def add(self, upload: Upload) -> str:
        with self._lock:
            recent = self._recent
            recent.pop(upload.id, None)
            recent[upload.id] = upload
            while len(recent) > MOST_UPLOADS or self._size() > MOST_BYTES:
                del recent[next(iter(recent))]
        return upload.id

    def find(self, upload_id: str) -> Upload:
        if upload := self.given.get(upload_id) or self._recent.get(upload_id):
            return upload
        raise InputError("the file is no longer held. Open it again.")

    def _size(self) -> int:
        return sum(len(upload.data) for upload in self._recent.values())
