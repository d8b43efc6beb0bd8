"""Outside cases and files, which tests read where they are present and skip otherwise."""

import json
import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("MEETPASS_DATA", Path(__file__).parents[2] / "shared"))


def shared(relative):
    """The path of an outside file or folder; skips the test where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"outside data is absent: set MEETPASS_DATA to a folder with {relative}")
    return path


def shared_json(relative):
    return json.loads(shared(relative).read_text(encoding="utf-8"))
