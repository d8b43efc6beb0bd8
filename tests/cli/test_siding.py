import json

import pytest
from pypdf import PdfReader

from tests.cli.running import run

LINE = ("siding", "--p1", 10, "--p2", 4, "--tau", 2)


def rows(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_it_prints_the_blocks_cmax_and_each_train():
    status, out, err = run(*LINE, "--n1", 5, "--n2", 4)
    assert (status, err) == (0, "")
    assert rows(out)[:3] == ["Blocks A(4) E1(4)", "Cmax 40 min, optimal", "Ties with E2(5) B(3)"]
    assert "A5 station 1 8 12 34" in rows(out)


def test_given_blocks_are_priced_and_explained():
    out = run(*LINE, "--blocks", "A(2) E1(3) B(1) E2(2)", "--explain").out
    assert "Cmax 64 min, 22 min above the optimum of 42" in rows(out)
    assert "Optimum A(4) E1(5) or E2(5) B(4)" in rows(out)
    assert "merge 58 -6 E1(3) B(1) → E1(4), giving A(2) E1(4) E2(2)" in rows(out)


def test_without_blocks_the_explanation_starts_from_no_wait():
    out = run(*LINE, "--n1", 5, "--n2", 4, "--explain").out
    assert "add a wait 40 -2 A(5) B(4) → A(4) E1(4)" in rows(out)


def test_a_long_table_is_shortened_but_keeps_the_train_that_waits():
    arguments = (*LINE, "--n1", 300, "--n2", 200)
    out = run(*arguments).out
    assert "A300 station 1 598 404 1016" in rows(out)
    assert out.endswith("479 more trains. Add --all to see everything.\n")
    assert len(rows(run(*arguments, "--all").out)) == 506


def test_a_long_explanation_is_shortened():
    out = run(*LINE, "--blocks", "E2 E1 B A " * 15, "--explain").out
    assert "36 more (--all shows them)" in " ".join(out.split())
    assert "more, which end at" in out


def test_the_file_passes_check_and_the_graph_marks_the_blocks(tmp_path):
    status, _, err = run(*LINE, "--n1", 5, "--n2", 4, "-o", "a.toml", "-o", "a.svg")
    assert (status, sorted(rows(err))) == (0, ["Wrote a.svg", "Wrote a.toml"])
    assert run("check", "a.toml").status == 0
    graph = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert ">E1(4)<" in graph
    assert run(*LINE, "--n1", 5, "--n2", 4, "--to", "svg").out == graph


def test_a_rounded_file_says_so():
    _, out, err = run(
        "siding", "--p1", "22/7", "--p2", 2, "--tau", "90s", "--blocks", "A", "--to", "json"
    )
    assert json.loads(out)["result"]["value"] == 309 / 60
    assert "p1 = 22/7 min became 189 s" in err
    assert "Cmax 36/7 min, optimal" in rows(err)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--tau", 5, "--n1", 1, "--n2", 1), "tau: 5 is more than"),
        (("--n1", 1), "n2: it is missing"),
        (("--blocks", "A(2) X"), '"X" is not a block'),
        (("--n1", 110_000, "--n2", 1, "-o", "a.json"), "past the limit of 100,000"),
        (("--n1", 10**9, "--n2", 1, "--all"), "--all"),
        (("--n1", 1, "--n2", 1, "-o", "a.svg", "-o", "absent/a.json"), "no folder absent"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(tmp_path, arguments, message):
    status, out, err = run(*LINE, *arguments)
    assert (status, out) == (2, "")
    assert message in err
    assert not list(tmp_path.iterdir())


def test_the_printed_graph_marks_the_blocks_too():
    assert run(*LINE, "--n1", 5, "--n2", 4, "-o", "a.pdf").status == 0
    assert "E1(4)" in PdfReader("a.pdf").pages[0].extract_text()
