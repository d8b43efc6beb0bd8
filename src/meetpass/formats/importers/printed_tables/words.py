"""The words and marks of printed timetables."""

import re

from meetpass.formats.tables.headings import IGNORE, split_heading
from meetpass.formats.tables.sheet import fold

ARRIVES, DEPARTS, PASSES = "arrival", "departure", "pass"
STATION, KM, TRACKS, LOOP, DWELL = "station", "km", "tracks", "loop", "dwell"
TRAIN, CLASS, DAYS, PLATFORM, REMARK = "train", "class", "days", "platform", "remark"


def index_words(words: dict[str, str]) -> dict[str, str]:
    """The meaning of each word, from each meaning's words with commas between them."""
    return {
        split_heading(word)[0]: meaning
        for meaning, listed in words.items()
        for word in listed.split(",")
    }


_ROLES = index_words(
    {
        ARRIVES: "a, ar, arr, arrive, arrives, arrival, arrival time, an, ank, ankunft, arrivée, "
        "arrivo, aank, lleg, llegada, cheg, chegada, przyj, przyjazd, příj, příjezd, sos, sosire, "
        "érk, tulo, пр, приб, прибытие, прибуття, 着, 到, 到达, 도착",
        DEPARTS: "d, dp, dep, depart, departs, departure, departure time, lv, lve, leave, leaves, "
        "ab, abf, abfahrt, dép, départ, part, partenza, partida, vertrek, avg, afg, sal, salida, "
        "odj, odjazd, odjezd, pl, plec, plecare, ind, lähtö, от, отпр, отправление, відпр, "
        "відправлення, 発, 开, 发, 出发, 출발",
        PASSES: "pass, passes, passing, durchfahrt, проход, проследование, 通過",
    }
)
# Letters that go with a time or a name in one country, and are something else in the next.
_LETTER_ROLES = {"p": "", "o": DEPARTS, "v": DEPARTS}
_HEADINGS = index_words(
    {
        STATION: "station, stations, station name, stop, stops, location, place, timing point, "
        "bahnhof, betriebsstelle, haltestelle, gare, gares, stazione, stazioni, estación, "
        "estação, stacja, stanice, stația, stasjon, станция, станции, станція, раздельный пункт, "
        "раздельные пункты, остановочный пункт, остановка, 駅, 駅名, 车站, 站名",
        KM: "km, kms, kilometre, kilometres, kilometer, kilometers, distance, dist, mi, mile, "
        "miles, mileage, milepost, mp, pk, км, километр, расстояние, キロ, 営業キロ, 里程, 公里",
        TRACKS: "tracks, пути, путей, число путей",
        LOOP: "loop, loops, passing loop, siding, разъезд",
        DWELL: "dwell, wait, aufenthalt, стоянка, стоян, ст, 停车",
        TRAIN: "train, trains, train no, train nr, train number, train id, train #, no, nr, #, "
        "number, service, headcode, trip, zug, zugnr, zug nr, zugnummer, treno, tren, trein, "
        "tåg, tog, vlak, pociąg, поезд, поезда, номер, номер поезда, # поезда, поезд #, "
        "列車番号, 列車, 车次",
        CLASS: "class, type, train type, category, gattung, zuggattung, категория, тип, 種別, "
        "列車種別",
        DAYS: "days, runs, days run, days of operation, running days, verkehrstage, jours, дни, "
        "дни следования, периодичность, 運転日",
        PLATFORM: "platform, plat, plt, pfm, track, line, gleis, voie, binario, spoor, путь, "
        "платформа, 番線, 発番線, 着番線",
        REMARK: "notes, note, remarks, comments, from, to, origin, destination, operator, "
        "direction, duration, journey time, travel time, running time, run, run time, total, von, "
        "nach, fahrzeit, bemerkungen, примечание, примечания, маршрут, в пути, время в пути, "
        "время хода, итого, 行き先, 行先, 始発, 終着, 備考",
    }
)
MEANINGS = (STATION, TRAIN, CLASS, KM, TRACKS, LOOP, IGNORE)  # those that a user may give

PASS_MARK = re.compile(
    r"[|¦│┃↓↑→←⇓⇑⇒⇣↧▼▲<>~≀⌇∣レﾚ⟩〉≬{}]|[ilv]|pass(?:es)?|p|nonstop|non-stop|通過|проход|б/о"
)
# Not on the train's way, or no time given: dots, dashes, a double bar, "ends", "on request".
EMPTY_MARK = re.compile(r"[-‐–—―ー_.·・…‥=‖∥|*/\\ ]+|[x×f止〃]|n/?a|stop|ends?|term\.?")
DAY_NAMES = re.compile(
    r"(?:(?:mon?|tue?s?|wed?|thu?r?s?|fri?|sat?|sun?|di|mi|do|so|week|weekend|holi)(?:days?)?s?|"
    r"daily|täglich|only|and|to|平日|土休日|休日|毎日|ежедневно|раб|вых|[\s.,&/–-]){1,12}"
    r"|(?:th|su|[mtwfs]){1,6}[ox]"
)
MERIDIEM = re.compile(r"([ap])\.? ?m\.?")
REPEATS = re.compile(
    r"\bevery (?:\d|hour|half)|\bhourly|each hour|\balle \d|stündlich|toutes les|"
    r"кажд\w+ (?:\d|час)|毎時|この間"
)
# "and every hour until", spread down a column.
FILLER = re.compile(rf"^(?:and|then|every|hour|until|und|dann|bis|далее|до)$|{REPEATS.pattern}")
_ROLE_AFTER = re.compile(r"(.*?[^\s,(\[/:–-])(?:[\s,(\[/:–-]+([^\W\d]+)|\s*([着発]))\.?[)\]]?")
_ROLE_BEFORE = re.compile(r"([^\W\d]{2,})\.?:?\s+(.+)")


def find_role(text: str) -> str:
    """Whether a label stands for arrival, departure or passing."""
    word = fold(text).strip(".:() ").replace("_", " ")
    return _ROLES.get(word) or _LETTER_ROLES.get(word, "")


def find_heading(text: str) -> str:
    """What a label says that its row or column holds. "Station / Train" means the first."""
    words, unit = split_heading(re.split(r"\s*[\\/]\s*", text, maxsplit=1)[0])
    return _HEADINGS.get(words) or (KM if unit in ("km", "mi") and words in ("", "from") else "")


def split_role(text: str) -> tuple[str, str, str]:
    """A name without its "arr" or "dep", the role that this gives, and the word as it stood."""
    text = " ".join(text.split())
    if len(text) <= 200:
        after, before = _ROLE_AFTER.fullmatch(text), _ROLE_BEFORE.fullmatch(text)
        if after and (role := find_role(word := after[2] or after[3])):
            return after[1], role, word
        if before and (role := find_role(before[1])):
            return before[2], role, before[1]
    return text, "", ""
