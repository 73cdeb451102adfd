"""Files as people, Windows and spreadsheets save them give the same result as clean ones."""

import datetime
import io
import unicodedata
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dispatch
from dispatch.formats.cells import limits
from dispatch.formats.policy_file import shipped_policies
from dispatch.formats.timetable_file import parse_timetable
from dispatch.formats.toml_file import parse_toml
from dispatch.model.errors import InputError
from dispatch.model.line import Line
from tests.support import ROOT, policy_of, problems

pytestmark = pytest.mark.filterwarnings("ignore::dispatch.model.errors.InputWarning")

LINE = """name = "Tal"
setup_time = "30s"
[[station]]
name = "Zürich Süd"
km = 0.0
tracks = 2
[[station]]
name = "Mühle"
km = 8.5
tracks = 2
[[station]]
name = "Höhe"
km = 12.0
tracks = 2
"""
TABLE = """train,category,length,station,arrival,departure,dwell
007,passenger,80.5,Zürich Süd,,08:05,
007,passenger,80.5,Mühle,08:15,20:05,1.5 min
007,passenger,80.5,Höhe,25:10,,
"""
RULES = 'rule früh "Früh":\n    hold passenger\n    when station.name == "Mühle" and now - 1 min < 21:00\n'
MODEL = parse_toml(LINE, "line.toml", Line)
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


def read(table):
    [train] = parse_timetable(table if isinstance(table, bytes) else table.encode(), "t.csv", MODEL).trains
    return train.name, train.category.lower(), train.length, [call[:5] for call in train.calls]


CALLS = [("Zürich Süd", None, 29100, None, None), ("Mühle", 29700, 72300, None, 90), ("Höhe", 90600, None, None, None)]
EXPECTED = ("007", "passenger", 80.5, CALLS)


def dated(first, second):
    return TABLE.replace(",08:", f",{first} 08:").replace(",20:", f",{first} 20:").replace("25:10", f"{second} 01:10")


HEADER, *ROWS = TABLE.splitlines()
FORMS = {
    "clean": TABLE,
    "crlf": TABLE.replace("\n", "\r\n"),
    "semicolons and decimal commas": TABLE.replace(",", ";").replace(".5", ",5"),
    "tabs": TABLE.replace(",", "\t"),
    "sep line": "sep=;\n" + TABLE.replace(",", ";"),
    "headers": "\n".join([" Train No. ,TYPE,Length (m),Stop Name,Arr.,Departure Time,Dwell", *ROWS]),
    "unit in the header": TABLE.replace("dwell", "Dwell [min]").replace(" min", ""),
    "titles and gaps": "Summer timetable, 2026\n\n,,,\n"
    + "\n\n".join("," + row.replace(",", ",,", 1) for row in (HEADER, *ROWS)),
    "names": TABLE.replace("Zürich Süd", " ZÜRICH\u00a0 süd").replace("Mühle", unicodedata.normalize("NFD", "Mühle")),
    "8:05": TABLE.replace("08:", "8:"),
    "08.05": TABLE.replace(":", "."),
    "0805": TABLE.replace(":", ""),
    "am and pm": TABLE.replace("08:05", "8:05A").replace("20:05", "8:05 PM").replace("25:10", "1:10 a.m."),
    "over midnight": TABLE.replace("25:10", "01:10"),
    "iso dates": dated("2026-04-30", "2026-05-01"),
    "day first": dated("30/04/2026", "01/05/2026"),
    "month first": dated("4/3/2026", "4/4/2026"),
    "rows shuffled": "\n".join([HEADER, ROWS[1], ROWS[2], ROWS[0]]),
    "rows reversed": "\n".join([HEADER, *ROWS[::-1]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_timetable_in_any_form(form):
    assert read(FORMS[form]) == EXPECTED


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_all_three_files_in_any_encoding_with_windows_line_ends(encoding, tmp_path):
    for name, text in (("line.toml", LINE), ("timetable.csv", TABLE), ("policy.rules", RULES)):
        (tmp_path / name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    [hold] = dispatch.simulate(dispatch.load_line(tmp_path)).holds
    assert (hold.train, hold.place, hold.rule, hold.end) == ("007", "Mühle", "früh", 21 * 3600 + 60)


@pytest.mark.parametrize(
    ("name", "page"), [("Łódź", "cp1250"), ("Přerov", "cp1250"), ("Тверь", "cp1251"), ("東京", "cp932")]
)
def test_the_line_settles_which_code_page_a_table_is_in(name, page):
    table = f"train,station,departure\n1,{name},08:00\n1,X,"
    line = parse_toml(LINE.replace("Mühle", name).replace("Höhe", "X"), "line.toml", Line)
    assert parse_timetable(table.encode(page), "t.csv", line).trains[0].calls[0].station == name


def test_a_spreadsheet_with_time_cells():
    book = openpyxl.Workbook()
    for row in (
        ["Summer timetable"],
        [],
        HEADER.split(","),
        [7, "passenger", 80.5, "Zürich Süd", None, datetime.time(8, 5)],
        ["007", "passenger", 80.5, "Mühle", datetime.time(8, 14, 59, 999_000), "20:05", datetime.time(0, 1, 30)],
        ["007", "passenger", 80.5, "Höhe", datetime.timedelta(hours=25, minutes=10)],
    ):
        book.active.append(row)
    book.active["A4"].number_format = "000"
    book.save(buffer := io.BytesIO())
    assert read(buffer.getvalue()) == EXPECTED


def test_toml_and_rules_as_a_word_processor_saves_them():
    def mangled(text):
        halves = text.replace(" = ", "\u00a0=\t").replace("    ", "\u00a0\t").replace(" - ", " \u2013 ").split('"')
        return "".join(half + "\u201c\u201d"[place % 2] for place, half in enumerate(halves))[:-1]

    assert parse_toml(mangled(LINE), "line.toml", Line) == MODEL
    assert policy_of(mangled(RULES)).rules[0].sentence == "Früh"
    assert [rule.name for rule in policy_of("rule ночь: hold freight\nrule रात्रि: hold freight").rules] == [
        "ночь",
        "रात्रि",
    ]


@pytest.mark.parametrize(
    ("old", "new", "row", "message"),
    [
        ("08:15", "8.1", 3, 'cell E3: "8.1" could be 8:10 or a decimal of an hour; write it with a colon'),
        ("08:15", "08:75", 3, 'cell E3: there is no such time as "08:75"'),
        ("08:15", "07:15", 3, "cell E3: train 007 is at Mühle at 07:15:00, before its time of 08:05:00 at Zürich Süd"),
        ("1.5 min", "2", 3, 'cell G3: "2" has no unit; write "2s" or "2 min"'),
        ("80.5,Höhe", "1.200,Höhe", 4, 'cell C4: "1.200" could be 1200 m or about 1 m; leave out the separator'),
        ("Mühle", "Mülhe", 3, 'cell D3: there is no station "Mülhe" in line.toml'),
        ("passenger,80.5,Höhe", "freight,80.5,Höhe", 4, "cell B4: train 007 has another category in row 2"),
        ("station", "where", 1, 'there is no column "station"'),
        ("Mühle,", '"Mühle,', 3, "a quote opens here and is never closed"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named_by_cell(old, new, row, message):
    [problem] = problems(read, TABLE.replace(old, new))
    assert (problem.line, problem.message) == (row, message)


def test_dates_that_could_be_either_way_round_are_refused():
    assert "either way round" in problems(read, dated("01/02/2026", "05/03/2026"))[0].message


def test_limits_are_stated(tmp_path, monkeypatch):
    (tmp_path / "big.rules").write_bytes(b"#" * (2 * limits.MIB))
    assert (
        problems(dispatch.load_policy, tmp_path / "big.rules")[0].message
        == "the file is 2.0 MiB, and the limit is 1 MiB"
    )
    assert "at most 2,000,000 rows" in problems(read, HEADER + "\n" * (limits.ROWS + 1))[0].message
    monkeypatch.setattr("dispatch.formats.cells.spreadsheet.UNPACKED_SPREADSHEET_BYTES", limits.MIB)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", b" " * (3 * limits.MIB))
    assert problems(read, buffer.getvalue())[0].message == "unpacked, it is 3.0 MiB, and the limit is 1 MiB"


def damaged(data, dice):
    for _ in range(dice.randint(1, 4)):
        at, source = dice.randrange(len(data) + 1), dice.randrange(len(data) + 1)
        junk = dice.choice(
            [
                b"",
                b'"',
                b",",
                b"\n",
                b"(",
                b"9" * 30,
                b"-",
                b".",
                b"0",
                b"\xff",
                b"\0",
                dice.randbytes(2),
                data[source : source + 20],
            ]
        )
        data = data[:at] + junk + data[at + dice.choice([0, 0, 1, 3, 30]) :]
    return data


@settings(max_examples=300)
@given(dice=st.randoms(use_true_random=True))
def test_damaged_files_get_only_clear_errors(dice, tmp_path_factory):
    folder, source = tmp_path_factory.mktemp("line"), ROOT / "stations" / dice.choice(["starter", "junction"])
    files = {name: (source / name).read_bytes() for name in ("line.toml", "timetable.csv")}
    files["policy.rules"] = dice.choice(list(shipped_policies().values())).read_bytes()
    victim = dice.choice(list(files))
    for name, data in files.items():
        (folder / name).write_bytes(damaged(data, dice) if name == victim else data)
    try:
        assert dispatch.simulate(dispatch.load_line(folder)).complete
    except InputError as error:
        assert all(problem.file and problem.message for problem in error.problems)
