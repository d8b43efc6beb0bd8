"""Whatever is done to an input, the outcome is something read or a clear error."""

import io
import json
import random
import re
import zipfile

import pytest

from meetpass.examples import example_text
from meetpass.formats import render
from meetpass.formats.archive import pack
from meetpass.model.displib import DisplibSolution, Event
from meetpass.model.errors import InputError
from tests.formats.samples import DISPLIB, read, with_everything

ODD = [
    *(b"", b"0", b"-1", b"1e999", b"nan", b"9" * 30, b"0.0001", b"true", b"null", b"[]", b"{}"),
    *(b'""', b'"', b",", b";", b"\n", b"\x00", b"\xff", b"7:30", b"99:99", b"all", b"=A1"),
    *(b"\\ud800", "½".encode(), "²".encode(), "٣:٣٠".encode(), b"Station", b"Train", b"x" * 2000),
]
REPEAT = 'repeat = { every = 30, until = "10:00", except = ["09:02"], number_step = 2 }\n'
TOKEN = re.compile(rb'[\w.:]+|"[^"\n]*"')


def mutate(data, rng):
    for _ in range(rng.choice((1, 1, 2, 4))):
        tokens, lines = list(TOKEN.finditer(data)), data.splitlines(True)
        kind = rng.random()
        if not tokens:
            break
        if kind < 0.7:
            token = rng.choice(tokens)
            new = rng.choice(ODD) if kind < 0.45 else rng.choice(tokens)[0]
            data = data[: token.start()] + new + data[token.end() :]
        elif kind < 0.85:
            lines[rng.randrange(len(lines))] = rng.choice((b"", *lines))
            data = b"".join(lines)
        else:
            at = rng.randrange(len(data))
            data = data[:at] + rng.choice((b"", rng.randbytes(1) + data[at + 1 :]))
    return data


def mutate_member(data, rng):
    archive = zipfile.ZipFile(io.BytesIO(data))
    files = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice([name for name in files if re.search(r"csv|sheet\d|Strings", name)])
    return pack(files | {name: mutate(files[name], rng)})


def sample(name):
    if name == "displib":
        return json.dumps(DISPLIB, indent=1).encode()
    if name == "solution":
        return render(DisplibSolution(3, (Event(0, 0, 0), Event(1, 0, 1))), "json")
    if name == "repeat":
        return (example_text("starter") + REPEAT).encode()
    return render(with_everything(), name)


def try_mutants(name, change, seeds):
    data, refused = sample(name), 0
    for seed in seeds:
        try:
            item = read(change(data, random.Random(seed)), "mutant")
        except InputError as error:
            message = str(error)
        else:
            assert read(render(item, "json")) == item, seed
            continue
        assert message.startswith("mutant"), seed
        assert "\n" not in message, seed
        assert len(message) < 1500, seed
        refused += 1
    return refused


@pytest.mark.parametrize(
    ("name", "change", "count"),
    [
        *((name, mutate, 150) for name in ("json", "toml", "repeat", "displib", "solution", "csv")),
        ("tables", mutate, 40),
        ("tables", mutate_member, 100),
        ("xlsx", mutate, 10),
        ("xlsx", mutate_member, 15),
    ],
)
def test_a_mutant_is_read_or_refused(name, change, count):
    assert try_mutants(name, change, range(count)) > 0
