"""Runs the command, in this process or as a program of its own."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest

from meetpass.cli import main

# Two trains that meet at B, where the one that comes first waits 6 minutes.
MEET = {
    "name": "Line L",
    "rules": {"block": True, "headway": 1, "crossing": 0, "clearance": 0, "reuse": 1},
    "stations": [
        {"name": "A", "km": 0},
        {"name": "B", "km": 10, "tracks": 2},
        {"name": "C", "km": 20},
    ],
    "trains": [
        {"id": "F1", "from": "A", "to": "C", "run": [10, 10], "ready": "08:00"},
        {"id": "L1", "from": "C", "to": "A", "run": [10, 10], "ready": "08:06"},
    ],
}


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


class _Stream(io.TextIOWrapper):
    def __init__(self, encoding, terminal):
        super().__init__(io.BytesIO(), encoding=encoding)
        self.terminal = terminal

    def isatty(self):
        return self.terminal

    def text(self):
        self.flush()
        return self.buffer.getvalue().decode(self.encoding)


def run(*arguments, encoding="utf-8", terminal=False):
    out, err = _Stream(encoding, terminal), _Stream(encoding, False)
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as leaving:
        main([str(each) for each in arguments])
    return Outcome(leaving.value.code or 0, out.text(), err.text())


def start(*arguments, **streams):
    """The command as a process, with its output piped."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [sys.executable, "-m", "meetpass", *map(str, arguments)]
    return subprocess.Popen(command, text=True, env=os.environ | {"PYTHONUTF8": "1"}, **streams)


def save(path, data):
    path.write_text(json.dumps(data), encoding="utf-8")
    return path
