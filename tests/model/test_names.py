import pytest

from meetpass.model.errors import InputError, Option
from meetpass.model.names import Names, find_ends

ITALIAN = [f"Stazione di {name}" for name in ("CAGLIARI S.GILLA", "CAGLIARI", "OLBIA", "ORISTANO")]
ROMANIAN = ["Braşov Triaj h.", "Braşov", "Râşnov h.", "Râşnov Hm.", "Cluj-Napoca", "Arad", "Oradea"]


@pytest.mark.parametrize(
    ("wanted", "names", "found"),
    [
        ("Cagliari", ITALIAN, "Stazione di CAGLIARI"),
        ("s. gilla", ITALIAN, "Stazione di CAGLIARI S.GILLA"),
        ("oris", ITALIAN, "Stazione di ORISTANO"),
        ("Brasov", ROMANIAN, "Braşov"),
        ("Brașov", ROMANIAN, "Braşov"),  # a comma below, for a cedilla
        ("rasnov h", ROMANIAN, "Râşnov h."),
        ("cluj napoca", ROMANIAN, "Cluj-Napoca"),
        ("ash", ["Ash", "ash"], "ash"),
        ("Elm", ["Elm Park Station", "Elm Station", "Ash Station"], "Elm Station"),
        ("舞鶴", ["東舞鶴", "小浜"], "東舞鶴"),
    ],
)
def test_a_name_is_found_as_people_type_it(wanted, names, found):
    assert names[Names(names).find(wanted, "at")] == found


def test_an_ambiguous_name_lists_its_choices():
    with pytest.raises(InputError, match="could be any of 2") as error:
        find_ends(("Arad", "Rasnov"), ROMANIAN, "between")
    assert [choice.option for choice in error.value.choices] == [
        Option("between", ("Arad", "Râşnov h.")),
        Option("between", ("Arad", "Râşnov Hm.")),
    ]


def test_a_misspelt_name_gets_the_nearest():
    with pytest.raises(InputError, match='Did you mean "Stazione di OLBIA"'):
        Names(ITALIAN).find("Olbya", "at")
