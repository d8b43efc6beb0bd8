import pytest

from meetpass.model.errors import InputError
from tests.formats.editors.files import (
    MEET,
    build,
    conflicts,
    fpl,
    read,
    retimed,
    rewrite,
    show,
    solve,
    source,
    write,
)

LINE = build("fpl", {"D": "A 08:00, B 08:10, C 08:20", "U": "C 08:30, B 08:40, A 08:50"})
NETWORK = fpl(
    '<sta name="X" km="1:7.0" fpl-id="4"/><sta name="C" km="0:20" fpl-id="3"/>'
    '<sta name="A" km="0:0" fpl-id="1" tr="0:2"/><sta name="B" km="0:10;1:0" fpl-id="2"/>',
    '<tr name="M"><t fpl-id="1" d="08:00"/><t fpl-id="2"/><t fpl-id="3" a="08:20"/></tr>'
    '<tr name="S"><t fpl-id="4" d="09:00"/><t fpl-id="2" d="09:07"/><t fpl-id="1" a="09:17"/></tr>',
    "100",
)


def test_a_network_is_read_whole_or_cut_to_a_line():
    assert read(NETWORK).to_dict()["lines"] == [
        {"name": "A – C", "stations": ["A", "B", "C"], "km": [0, 10, 20]},
        {"name": "B – X", "stations": ["B", "X"], "km": [0, 7]},
    ]
    branch = read(NETWORK, ends=("A", "X"))
    assert [(s.name, s.km) for s in branch.stations] == [("A", 0), ("B", 10), ("X", 17)]
    assert [section.double for section in branch.line.sections] == [True, False]
    assert show(branch) == {"M": "A 08:00, B 08:10", "S": "X 09:00, B 09:07, A 09:17"}


def test_each_route_has_its_own_tracks_and_the_whole_is_written_back():
    text = NETWORK.replace('km="0:10;1:0"', 'km="0:10;1:0" tr="0:1;1:2"')
    assert [s.double for s in read(text).instance.network.sections] == [True, False, True]
    written = rewrite("fpl", text, {"S": "X 09:01, B 09:08, A 09:18"})
    assert written == text.replace("09:00", "09:01").replace("09:07", "09:08").replace(":17", ":18")


def test_an_attribute_that_a_call_lacks_is_added():
    written = rewrite("fpl", NETWORK, {"M": "A 08:00, B 08:10-08:12, C 08:22"}, ends=("A", "C"))
    assert '<t fpl-id="2" a="08:10" d="08:12"/><t fpl-id="3" a="08:22"/>' in written


def test_stated_tracks_are_facts():
    text = LINE.replace('kmr="0"', 'kmr="0" tr="2"')
    scenario = read(text.replace('kmr="10"/>', f'kmr="10">{"<track/>" * 3}</sta>'))
    assert [section.double for section in scenario.line.sections] == [True, False]
    assert scenario.stations[1].tracks == 3


def test_a_jump_in_the_chainage_is_not_distance():
    text = LINE.replace('kmr="10"', 'kmr="0"').replace('"20"', '"4"')
    assert [station.km for station in read(text).stations] == [0, 10, 14]


def test_trains_that_run_on_different_days_are_not_read_together():
    text = LINE.replace('"D" d="1111111"', '"D" d="0000001"')
    text, notes = text.replace('"U" d="1111111"', '"U" d="1111100"'), []
    assert list(show(read(text, notes))) == ["U"]
    assert "Monday, which has the most, was read, without D" in notes[0]
    assert list(show(read(text, day="sun"))) == ["D"]
    rewrite("fpl", text, {"U": "C 08:31, B 08:41, A 08:51"}, notes)
    assert "other days too" in notes[-1]
    with pytest.raises(InputError, match='no weekday "S"'):
        read(text, day="S")


def test_a_transition_is_one_vehicle():
    text = LINE.replace(
        "</trains>", '</trains><transitions><tra first="D" next="U"/></transitions>'
    )
    assert read(text).trains[1].after == "D"


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [("</ti>", "<tl/></ti>", "linked"), ('d="08:10"/>', 'd="08:10"><shMove/></t>', "shunting")],
)
def test_what_the_editor_ties_to_the_old_times_is_named(old, new, note):
    notes = []
    rewrite("fpl", LINE.replace(old, new), {"D": "A 08:01, B 08:11, C 08:21"}, notes)
    assert notes[0].startswith(note)


def test_an_old_version_takes_no_seconds():
    with pytest.raises(InputError, match="whole minutes, not 08:00:30"):
        rewrite("fpl", LINE.replace("012", "008"), {"D": "A 08:00:30, B 08:11, C 08:21"})


def test_hours_past_24_stay_so_and_midnight_is_not_an_empty_time():
    new = {"N": "A 23:50, B 24:00, C 24:10"}
    assert rewrite("fpl", build("fpl", {"N": "A 23:55, B 24:05, C 24:15"}), new) == build(
        "fpl", new
    )
    written = rewrite("fpl", build("network", {"N": "A 23:55, B 00:05, C 00:15"}), new)
    assert 'd="24:00"' in written
    assert show(read(written)) == new


def test_other_spellings_of_xml_are_kept():
    def spelt(text):
        text = text.replace('"1.0"?', '"1.0" encoding="ISO-8859-1"?').replace('"B"', '"Bö &amp; >"')
        return "\n" + text.replace("<t ", "<t cm=\" d='1' />\"\n").replace(
            'd="08:00"', "d = '08:00'"
        )

    data = spelt(LINE).encode("latin-1")
    later = retimed(read(data), D="A 08:01, Bö & > 08:10, C 08:20")
    assert write(later, "fpl", original=source(data)) == data.replace(b"= '08:00", b"= '08:01")


@pytest.mark.parametrize(
    "entity", ['SYSTEM "other.txt"', '"text"><!ENTITY more "&name;&name;&name;"']
)
def test_entities_are_refused(entity):
    doctype = f"<!DOCTYPE jTrainGraph_timetable [<!ENTITY name {entity}>]>"
    with pytest.raises(InputError, match="line 1: a DOCTYPE is not read"):
        read(LINE.replace("?>", f"?>{doctype}").replace("Line L", "&name;"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LINE.replace("08:10", "8h10"), r'line 12, train "D", at "B": "8h10" is not a clock time'),
        (LINE.replace('<t fpl-id="1" a="" d="08:10"/>', ""), "2 calls .* for 3 stations"),
        (LINE.replace('kml="10"', 'kml="ten"'), 'station "B": `kml` is "ten"'),
        (LINE.replace("1111111", "Mo-Fr"), "not running days"),
        (LINE[:-30], "the XML is broken"),
        (LINE.replace("<trains>", "<a>" * 100), "nested past the limit"),
        (build("network", MEET).replace('<t fpl-id="1"', '<t fpl-id="9"'), 'the `fpl-id` "9"'),
        (NETWORK.replace('fpl-id="4"/>', 'fpl-id="3"/>'), "two stations have"),
    ],
    ids=range(8),
)
def test_a_fault_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("kind", ["fpl", "network"])
@pytest.mark.parametrize("hour", ["00", "11", "23"])
def test_zero_is_no_time_and_midnight_is_written_as_24(kind, hour):
    text = build(kind, {"D": f"A {hour}:20, C {hour}:40"}).replace('""', '"00:00"')
    assert show(read(text)) == {"D": f"A {hour}:20, B {hour}:30, C {hour}:40"}
    text = build(kind, {"N": "A 23:57, B 00:07"})
    assert 'd="24:00"' in rewrite(kind, text, {"N": "A 24:00, B 24:10"})


@pytest.mark.parametrize(("written", "seconds"), [("25", 15), ("5", 30), ("5&quot;", 3)])
def test_hundredths_of_a_minute_follow_a_comma(written, seconds):
    scenario = read(LINE.replace("08:20", f"08:20,{written}"))
    assert show(scenario)["D"].endswith(f"C 08:20:{seconds:02}")


@pytest.mark.parametrize("copied", [True, False])
def test_copies_take_their_parents_transitions(copied):
    trains = {f"D{h}": f"A {h}:00, C {h}:20" for h in (10, 11, 12)}
    text = build("fpl", trains | {f"U{h}": f"C {h}:30, A {h}:50" for h in (10, 11, 12)})
    for way in "DU":
        link = f'<tl tli="1;2" tlc="2" tlt="{copied}"/>'
        text = text.replace(f'id="{way}10" d="1111111">', f'id="{way}">{link}')
        for hour in (11, 12):
            text = text.replace(f'id="{way}{hour}"', f'id="{way}" islink="true"')
    turns = '<transitions><tra first="D" next="U"/><tra first="U" next="D;0;0"/></transitions>'
    scenario = read(text.replace("</trains>", f"</trains>{turns}"))
    more = {"U11": "D11", "D12": "U11", "U12": "D12"} if copied else {}
    assert {t.id: t.after for t in scenario.trains if t.after} == {
        "U10": "D10",
        "D11": "U10",
    } | more


def nights(night, morning):
    text = build("fpl", {"N": "A 23:45, B 00:15", "M": "B 00:10, A 00:40"})
    text = text.replace('"N" d="1111111"', f'"N" d="{night}"')
    return text.replace('"M" d="1111111"', f'"M" d="{morning}"')


@pytest.mark.parametrize("day", ["Sunday", "Monday"])
def test_a_night_train_meets_the_trains_of_the_next_weekday(day):
    scenario = read(nights("0000001", "1000000"), day=day)
    assert [(c.rule, set(c.trains)) for c in conflicts(scenario)] == [("opposing", {"N", "M"})]
    written = write(solve(scenario), "fpl")
    for each in ("Sunday", "Monday"):
        assert not conflicts(read(written, day=each))
    assert "N" in show(read(written, day="Sunday"))


def test_a_night_train_misses_the_morning_of_its_own_day():
    assert not conflicts(read(nights("0010000", "0010000")))
    for day in ("Monday", "Friday"):
        assert len(conflicts(read(nights("1111100", "1111100"), day=day))) == 1
