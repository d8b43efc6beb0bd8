"""What holds for the files of every editor."""

import codecs
import pickle
import random
import re
from dataclasses import replace

import pytest

import meetpass
from meetpass.model.errors import InputError
from tests.cli.running import run
from tests.formats.editors.files import (
    FORMATS,
    MEET,
    build,
    conflicts,
    read,
    retimed,
    rewrite,
    show,
    solve,
    source,
    write,
)
from tests.formats.test_mutations import mutate

every_format = pytest.mark.parametrize("kind", FORMATS)


@every_format
def test_times_are_read_in_both_directions_and_may_differ(kind):
    trains = {"D1": "A 08:00, B 08:10-08:12, C 08:22", "U1": "C 09:00, B 09:10, A 09:24"}
    scenario = read(build(kind, trains))
    assert show(scenario) == trains
    assert (scenario.name, scenario.rules.resolution) == ("Line L", 60)


@every_format
def test_the_clock_wraps_at_midnight_both_ways(kind):
    text = build(kind, {"N": "A 23:55, B 00:05, C 00:15"})
    assert show(read(text)) == {"N": "A 23:55, B 24:05, C 24:15"}
    written = rewrite(kind, text, {"N": "A 23:57, B 24:07, C 24:17"})
    assert written == build(kind, {"N": "A 23:57, B 00:07, C 00:17"})


@every_format
def test_a_train_after_midnight_conflicts_with_one_from_before_it(kind):
    text = build(kind, {"N": "A 23:55, B 00:05", "M": "B 00:00, A 00:10", "D": "A 06:00, B 06:10"})
    scenario = read(text)
    assert [(c.rule, set(c.trains)) for c in conflicts(scenario)] == [("opposing", {"N", "M"})]
    assert show(scenario)["D"] == "A 06:00, B 06:10"
    assert not conflicts(read(write(solve(scenario), kind)))


def test_a_line_that_is_never_empty_is_checked_round_the_clock():
    trains = {f"D{h}": f"A {h:02}:30, B {(h + 1) % 24:02}:30" for h in range(24)}
    notes = []
    scenario = read(build("qetrc", trains | {"U": "B 00:10, A 00:20"}), notes)
    assert [set(c.trains) for c in conflicts(scenario)] == [{"D23 (day before)", "U"}]
    assert {t.id for t in scenario.trains if t.fixed} == {"D23", "D23 (day before)"}
    assert any("never empty" in note for note in notes)


@every_format
def test_a_stop_of_half_a_minute_is_read_and_written(kind):
    text = build(kind, {"D": "A 08:00, B 08:10-08:10:30, C 08:20"})
    assert read(text).journeys[0].calls[1].dwell == 30
    new = {"D": "A 08:00:30, B 08:10:30-08:11, C 08:20:30"}
    assert show(read(rewrite(kind, text, new))) == new


@every_format
def test_a_train_that_leaves_no_time_for_a_section_loads(kind):
    (train,) = read(build(kind, {"D": "A 08:00, B 08:00, C 08:10"})).trains
    assert train.times[2].arr - train.times[0].dep == 600
    assert train.times[1].estimated


@every_format
def test_a_station_without_a_time_is_estimated_and_stays_blank_unless_the_train_waits(kind):
    text = build(kind, {"D": "A 08:00, C 08:20"})
    assert show(read(text)) == {"D": "A 08:00, B 08:10, C 08:20"}
    assert read(text).trains[0].times[1].estimated
    later = rewrite(kind, text, {"D": "A 08:05, B 08:15, C 08:25"})
    assert later == build(kind, {"D": "A 08:05, C 08:25"})
    waiting = {"D": "A 08:00, B 08:10-08:14, C 08:24"}
    assert show(read(rewrite(kind, text, waiting))) == waiting


@every_format
def test_a_passing_time_is_written_where_its_estimate_would_conflict(kind):
    text = build(kind, {"D": "A 08:00, C 08:20", "F": "B 08:13, C 08:23"})
    new = {"D": "A 07:58, B 08:08, C 08:20", "F": "B 08:11, C 08:23"}
    # An estimate would give B to C the 12 minutes that F takes, and A to B as long: B 08:09.
    written = rewrite(kind, text, new, headway=3)
    assert show(read(written)) == new


@every_format
@pytest.mark.parametrize(
    ("mark", "encoding", "line_end"),
    [
        (b"", "utf-8", "\n"),
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (b"", "gb18030", "\r"),
    ],
)
def test_only_the_times_change(kind, mark, encoding, line_end):
    names = ("Böblingen", "Разъезд 5 км", "茶园")

    def saved(times):
        text = build(kind, {"D": times.format(*names)}, names)
        return mark + text.replace("\n", line_end).encode(encoding)

    data = saved("{} 08:00, {} 08:10, {} 08:20")
    scenario = read(data, encoding=encoding)
    assert tuple(station.name for station in scenario.stations) == names
    assert write(scenario, kind) == data
    new = "{} 09:55, {} 10:05-10:07, {} 10:17"
    original = source(data, encoding=encoding)
    assert write(retimed(scenario, D=new.format(*names)), kind, original=original) == saved(new)


@every_format
def test_the_command_solves_on_the_files_grid_and_writes_it_back(kind, tmp_path):
    extension = {"network": "fpl", "qetrc": "pyetgr"}.get(kind, kind)
    path, out = tmp_path / f"in.{extension}", tmp_path / f"out.{extension}"
    path.write_text(build(kind, MEET), encoding="utf-8")
    assert run("check", path, "--crossing", 2.5).status == 1
    assert run("solve", path, "--crossing", 2.5, "--work", 300, "-o", out).status == 0
    assert run("check", out, "--crossing", 2.5).status == 0
    assert read(out.read_bytes()).rules.resolution == 60


def test_python_writes_back_what_it_read(tmp_path):
    path, out = tmp_path / "in.oud", tmp_path / "out.oud"
    path.write_text(build("oud", MEET), encoding="utf-8")
    with pytest.warns(UserWarning, match="stations"):
        published = meetpass.read(path, crossing=3)
    timetable = meetpass.solve(published, objective="makespan", work=300)
    rebuilt, renamed = type(timetable).from_dict(timetable.to_dict()), replace(timetable, name="N")
    sent = pickle.loads(pickle.dumps(timetable))
    known = ((each, None) for each in (timetable, sent, renamed))
    for item, original in (*known, (rebuilt, path), (rebuilt, published)):
        meetpass.write(item, out, original=original)
        assert show(read(out.read_bytes())) == show(timetable) != MEET
        out.unlink()
    with pytest.raises(InputError, match="name it as `original`"):
        meetpass.write(rebuilt, out)


@pytest.mark.parametrize("extension", ["oud", "fpl", "pyetgr"])
def test_another_editors_format_is_refused(extension, tmp_path):
    (path := tmp_path / "in.oud2").write_text(build("oud2", MEET), encoding="utf-8")
    outcome = run("solve", path, "-o", tmp_path / f"out.{extension}")
    assert (outcome.status, outcome.out) == (2, "")
    assert "copy of the input" in " ".join(outcome.err.split())


def test_trains_that_only_one_side_has_are_named():
    text, notes = build("oud", MEET), []
    scenario = read(text)
    first, second = scenario.trains
    other = replace(scenario, trains=(first, replace(second, id="X")))
    assert write(other, "oud", notes, source(text)).decode() == text
    assert re.search("not written: X.*stay as they were: U1", notes[0])
    with pytest.raises(InputError, match="no train of the original"):
        write(replace(other, trains=other.trains[1:]), "oud", original=source(text))


def test_a_conflict_that_the_copy_would_show_is_reported():
    text, notes = build("oud", {"D": "A 08:00, B 08:10", "U": "B 09:00, A 09:10"}), []
    scenario = retimed(read(text), D="A 08:55, B 09:05")
    write(replace(scenario, trains=scenario.trains[:1]), "oud", notes, source(text))
    assert "has 1 conflict that the timetable has not" in notes[-1]


def test_double_track_that_the_new_meets_do_not_show_is_named():
    trains = {f"D{h}": f"A {h}:00, B {h}:10" for h in (10, 11)}
    trains |= {f"U{h}": f"B {h}:00, A {h}:10" for h in (10, 11)}
    notes, text = [], build("oud", trains, "ABCD")
    written = rewrite("oud", text, {"U11": "B 11:30, A 11:40"}, notes)
    assert notes[-1].endswith('Read it again with --double "A..B"')
    assert not conflicts(read(written, double=["A..B"]))


def generate(rng, stations="ABCDE"):
    trains = {}
    for number in range(6):
        first, last = rng.sample(range(len(stations)), 2)
        step, time, own = 1 if last > first else -1, rng.randrange(1400, 1470), []
        for k in range(first, last + step, step):
            stay = 0 if k in (first, last) else rng.choice((0, 0, 1, 3))
            arr, dep = (f"{t // 60 % 24:02}:{t % 60:02}" for t in (time, time + stay))
            if k in (first, last) or rng.random() < 0.7:
                own.append(f"{stations[k]} {arr}-{dep}")
            time += stay + rng.randint(4, 9)
        trains[f"T{number}"] = ", ".join(own)
    return trains


@every_format
def test_a_generated_timetable_comes_back_solved_and_without_conflict(kind):
    options = {"single": ["all"], "loops": ["C"], "halts": ["B", "D"], "headway": 2, "crossing": 1}
    for seed in range(12):
        scenario = read(build(kind, generate(random.Random(seed)), "ABCDE"), **options)
        assert not conflicts(read(write(solve(scenario), kind), **options)), seed


@every_format
def test_a_mutant_is_refused_or_is_read_and_written(kind):
    data, refusals = build(kind, generate(random.Random(0)), "ABCDE").encode(), []
    for seed in range(150):
        mutant = mutate(data, random.Random(seed))
        try:
            scenario = read(mutant)
            later = [replace(train, times=delayed(train.times)) for train in scenario.trains]
            written = write(replace(scenario, trains=tuple(later)), kind, original=source(mutant))
        except InputError as error:
            refusals.append(str(error))
        else:
            assert len(read(written).trains) == len(scenario.trains), seed
    assert 0 < len(refusals) < 150
    assert all(len(message) < 1500 for message in refusals)


def delayed(times):
    return tuple(replace(t, arr=t.arr and t.arr + 60, dep=t.dep and t.dep + 60) for t in times)
