"""One made-up timetable, laid out as people in several countries would print it.

Down: 101 calls everywhere, and 103 passes Birch and Cedar. Up: 102 calls everywhere, and 104
starts at Cedar.
"""

from meetpass.model.times import format_clock

# For each train, the departure (or the arrival at its end) wherever it stops.
EXPECTED = {
    "101": {0: "06:00", 1: "06:12", 2: "06:20", 3: "06:31"},
    "103": {0: "12:45", 3: "13:10"},
    "102": {3: "05:51", 2: "06:02", 1: "06:13", 0: "06:23"},
    "104": {2: "17:05", 1: "17:14", 0: "17:24"},
}


def calls_of(scenario):
    position = {station.name: k for k, station in enumerate(scenario.stations)}
    return {
        train.id: {
            position[timing.at]: format_clock(timing.goes)
            for timing in train.times
            if timing.at in (train.from_, train.to, *(stop.at for stop in train.stops or ()))
        }
        for train in scenario.trains
    }


STACKED = """\
Station,101,103
Alder,06:00,12:45
Birch,06:12,|
Cedar,06:20,|
Damson,06:31,13:10

Station,102,104
Damson,05:51,
Cedar,06:02,17:05
Birch,06:13,17:14
Alder,06:23,17:24
"""

LAYOUTS = {
    "stacked": STACKED,
    "stacked with no gap or corner": STACKED.replace("\n\n", "\n").replace("Station", ""),
    "British working": """\
VALLEY LINE - WORKING TIMETABLE
DOWN,,,,
Miles,Train No.,,101,103
,Class,,2,1
,Days,,SX,SX
0,Alder,dep,06 00,12 45
6.2,Birch,arr,06 10,..
,,plt,2,
,,dep,06 12,..
10.5,Cedar,dep,06 20,..
16,Damson,arr,06 31,13 10
UP,,,,
Miles,Train No.,,102,104
,Class,,2,2
,Days,,SX,SX
0,Damson,dep,05 51,..
5.5,Cedar,dep,06 02,17 05
9.8,Birch,arr,06 11,17 13
,,plt,1,1
,,dep,06 13,17 14
16,Alder,arr,06 23,17 24
""",
    "British public": """\
,101,103
Alder d,0600,1245
Birch a,0610,
Birch d,0612,
Cedar d,0620,
Damson a,0631,1310
,102,104
Damson d,0551,
Cedar d,0602,1705
Birch a,0611,1713
Birch d,0613,1714
Alder a,0623,1724
""",
    "letters after the times": """\
Timing point,101,103,102,104
Alder,06:00d,12:45d,06:23a,17:24a
Birch,06:12d,12/55,06:13d,17:14d
Cedar,06:20x,13/02,06:02*,17:05d
Damson,06:31a,13:10a,05:51d,
""",
    "American, read down and read up": """\
Read Down,,,Valley Railroad,,Read Up,
101,103,Mile,,,102,104
Daily,Daily,,,,Daily,Daily
6:00 AM,12:45 PM,0,Lv Alder,Ar,6:23 AM,5:24 PM
6:10 AM,,6,Ar Birch,Lv,6:13 AM,5:14 PM
6:12 AM,,,Lv Birch,Ar,6:11 AM,5:13 PM
f 6:20 AM,,11,Cedar,,f 6:02 AM,5:05 PM
6:31 AM,1:10 PM,16,Ar Damson,Lv,5:51 AM,
""",
    "American transit": """\
Northbound
Train,Alder,Birch,Cedar,Damson
101,6:00a,6:12a,6:20a,6:31a
103,12:45p,--,--,1:10p
Southbound
Train,Damson,Cedar,Birch,Alder
102,5:51a,6:02a,6:13a,6:23a
104,--,5:05p,5:14p,5:24p
""",
    "am and pm without colons": """\
,101,103,102,104
Alder,600A,1245P,623A,524P
Birch,612A,,613A,514P
Cedar,620A,,602A,505P
Damson,631A,110P,551A,
""",
    "am and pm in the heading": """\
,101,103,,,102,104
,a.m.,p.m.,,,a.m.,p.m.
Alder,6.00,12.45,,Damson,5.51,...
Birch,6.12,...,,Cedar,6.02,5.05
Cedar,6.20,...,,Birch,6.13,5.14
Damson,6.31,1.10,,Alder,6.23,5.24
""",
    "Russian": """\
Расписание движения поездов;;;;;;;;;;;;;
101;;;103;;;км;Раздельные пункты;102;;;104;;
приб.;ст.;отпр.;приб.;ст.;отпр.;;;приб.;ст.;отпр.;приб.;ст.;отпр.
;;6.00;;;12.45;0,0;Ольха;6.23;;;17.24;;
6.10;2;6.12;-;;-;10,25;Берёзовка;6.11;2;6.13;17.13;1;17.14
6.19;1;6.20;-;;-;17,40;Разъезд 17 км;6.01;1;6.02;;;17.05
6.31;;;13.10;;;25,10;Сливино;;;5.51;;;
""",
    "German": """\
km;Zug;;101;103
;Gattung;;RB;RE
0,0;Erlbach;ab;6.00;12.45
10,2;Birkenau;an;6.10;|
;Birkenau;ab;6.12;|
17,4;Zedern Hp;;6.20;|
25,1;Pflaumheim (Ost);an;6.31;13.10
;;;;
km;Zug;;102;104
;Gattung;;RB;RB
0,0;Pflaumheim (Ost);ab;5.51;
7,7;Zedern Hp;;6.02;17.05
14,9;Birkenau;an;6.11;17.13
;Birkenau;ab;6.13;17.14
25,1;Erlbach;an;6.23;17.24
""",
    "French": """\
Gares;101;103;102;104
Aulne;6h00;12h45;6h23;17h24
Bouleau;6h10/6h12;|;6h11/6h13;17h13-17h14
Cèdre;6h20;|;6h02;17h05
Prunier;6h31;13h10;5h51;
""",
    "Japanese": """\
列車番号,,101,103
種別,,普通,快速
榛木,発,600,1245
樺山,着,610,レ
〃,発,612,レ
杉,〃,620,レ
李沢,着,631,1310
,,,
列車番号,,102,104
種別,,普通,普通
李沢,発,551,…
杉,〃,602,1705
樺山,着,611,1713
〃,発,613,1714
榛木,着,623,1724
""",
    "Chinese": """\
车次,茶园,桦林,,松山,李家
,开,到,开,开,到
101,6:00,6:10,6:12,6:20,6:31
103,12:45,…,…,…,13:10
车次,李家,松山,桦林,,茶园
,开,开,到,开,到
102,5:51,6:02,6:11,6:13,6:23
104,,17:05,17:13,17:14,17:24
""",
    "Czech": """\
km;Vlak;;101;103;;km;Vlak;;102;104
0;Olšany;;6 00;12 45;;0;Slivenec;;5 51;
10;Březina;o;6 10;|;;8;Cedrov z;;6 02;17 05
;Březina;;6 12;|;;15;Březina;o;6 11;17 13
17;Cedrov z;;6 20;|;;;Březina;;6 13;17 14
25;Slivenec;o;6 31;13 10;;25;Olšany;o;6 23;17 24
""",
    "a row for each train": """\
Train,Type,Alder dep,Birch arr,Birch dep,Cedar,Damson arr,Notes
101,Local,06:00:00,06:10:00,06:12:00,06:20:00,06:31:00,
103,Express,12:45:00,pass,pass,pass,13:10:00,Buffet car
102,Local,06:23:00,06:11:00,06:13:00,06:02:00,05:51:00,
104,Local,17:24:00,17:13:00,17:14:00,17:05:00,,School train
""",
    "rows of trains side by side": """\
No.,Alder,Birch,Cedar,Damson,,No.,Damson,Cedar,Birch,Alder
101,6:00,6:12,6:20,6:31,,102,5:51,6:02,6:13,6:23
103,12:45,,,13:10,,104,,17:05,17:14,17:24
""",
    "codes, platforms and a journey time": """\
Code,Station,101,103,102,104
ALD,Alder,06:00,12:45,06:23,17:24
,Platform,1,2,1,1
BIR,Birch,06:12,,06:13,17:14
CED,Cedar,06:20,,06:02,17:05
DAM,Damson,06:31,13:10,05:51,
,Journey time,0:31,0:25,0:32,0:19
* Subject to change
""",
    "the name beside the departure": """\
,,101,103
Alder,dep,06:00,12:45
,arr,06:10,
Birch,dep,06:12,
,arr,06:19,
Cedar,dep,06:20,
Damson,arr,06:31,13:10
,,102,104
Damson,dep,05:51,
,arr,06:01,
Cedar,dep,06:02,17:05
,arr,06:11,17:13
Birch,dep,06:13,17:14
Alder,arr,06:23,17:24
""",
    "two lines in a cell": """\
Station,101,103,102,104
Alder,06:00,12:45,06:23,17:24
Birch,"06:10
06:12",(12:55),"arr 06:11
dep 06:13",17:14
Cedar,06:20,(13:02),06:02,17:05
Damson,06:31,13:10,05:51,
""",
    "fractions of a day": """\
Station,km,101,103,102,104
Alder,0,0.25,0.53125,0.265972222,0.725
Birch,0.75,0.258333333,,0.259027778,0.718055556
Cedar,1.25,0.263888889,,0.251388889,0.711805556
Damson,1.875,0.271527778,0.548611111,0.24375,
""",
    "numbers that lost their zeros": """\
Station,km,101,103,102,104
Alder,0,6,12.45,6.23,17.24
Birch,10.25,6.12,,6.13,17.14
Cedar,17.4,6.2,,6.02,17.05
Damson,25.1,6.31,13.1,5.51,
""",
    "stations of one letter": STACKED.replace("lder", "")
    .replace("irch", "")
    .replace("edar", "")
    .replace("amson", ""),
    "capitals and stray spaces": STACKED.replace("Birch,06:13", " BIRCH  , 06:13 "),
    "a table for each page": """\
Station,101
Alder,06:00
Birch,06:12
Cedar,06:20
Damson,06:31
Station,103
Alder,12:45
Damson,13:10
Station,102
Damson,05:51
Cedar,06:02
Birch,06:13
Alder,06:23
Station,104
Cedar,17:05
Birch,17:14
Alder,17:24
""",
    "stations on the right": """\
101,103,102,104,
06:00,12:45,06:23,17:24,Alder
06:12,,06:13,17:14,Birch
06:20,,06:02,17:05,Cedar
06:31,13:10,05:51,,Damson
""",
    "remarks on meets": """\
Station,,Run,101,Meets,103,102,Meets,104
Alder,dep,,06:00,X 100,12:45,06:23,X 105,17:24
Birch,arr,0:10,06:10,X 102,,06:11,X 101,17:13
,,,x102,,,x101
,dep,,06:12,,,06:13,,17:14
Cedar,dep,0:08,06:20,,,06:02,,17:05
Damson,arr,0:11,06:31,,13:10,05:51,,
""",
    "distances without a heading": """\
;;101;103;102;104
Alder;0,0;6.00;12.45;6.23;17.24
Birch;10,25;6.12;;6.13;17.14
Cedar;17,4;6.20;;6.02;17.05
Damson;22,1;6.31;13.10;5.51;
""",
    "trains that go on in another table": """\
,101,103,102,104
Alder,06:00,12:45,06:23,17:24
Birch,06:10,,06:13,17:14
Damson,,13:10,,

,101,102,104
Birch,06:12,06:11,17:13
Cedar,06:20,06:02,17:05
Damson,06:31,05:51,
""",
    "the number with the role": """\
Station,Loop,101 arr,101 dep,103 arr,103 dep,102 arr,102 dep,104 arr,104 dep
Alder,,,06:00,,12:45,06:23,,17:24,
Birch,yes,06:10,06:12,,,06:11,06:13,17:13,17:14
Cedar,no,06:19,06:20,,,06:01,06:02,,17:05
Damson,,06:31,,13:10,,,05:51,,
""",
}
