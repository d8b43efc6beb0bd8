"""Whatever is done to a table, the outcome is a scenario or a clear error."""

import random

import pytest

from meetpass.formats import render
from meetpass.model.errors import InputError
from tests.formats.printed_tables.layouts import LAYOUTS
from tests.formats.printed_tables.test_line_table import TABLES, text
from tests.formats.samples import read
from tests.formats.test_mutations import mutate

SAMPLES = {"timetables": list(LAYOUTS.values()), "lines": list(map(text, TABLES.values()))}
COLUMNS = ["ignore", "station", "train", "km", "run", "loop", "double", "elapsed", "from", "to"]


def try_mutant(samples, seed):
    """Whether the mutant is read."""
    rng = random.Random(seed)
    data = mutate(rng.choice(samples).encode(), rng)
    columns = {rng.choice("ABCD"): rng.choice(COLUMNS)} if rng.random() < 0.2 else {}
    try:
        scenario = read(data, "mutant", columns=columns)
    except InputError as error:
        message = str(error)
    else:
        assert read(render(scenario, "json")) == scenario, seed
        return True
    assert message.startswith("mutant"), seed
    assert len(message) < 1500, seed
    return False


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_mutant_is_read_or_refused(kind):
    assert {try_mutant(SAMPLES[kind], seed) for seed in range(250)} == {True, False}
