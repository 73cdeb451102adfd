import pytest

from dispatch.formats.toml_file import parse_toml
from dispatch.model.disturbances import Disturbances
from dispatch.model.line import Line
from tests.support import folder_of, problems, stations, trains

GOOD = """format = 1
[[station]]
name = "Alder"
tracks = 2
[[station]]
name = "Birch"
tracks = 2
[[station]]
name = "Cedar"
tracks = 2
"""


@pytest.mark.parametrize(
    ("text", "line", "message", "help"),
    [
        (GOOD + "kms = 3", 11, '"kms" is not a known setting', 'did you mean "km"?'),
        (GOOD + 'km = "3"', 11, "km must be a number, without quotes or a unit", ""),
        (GOOD + 'joins = "Adler"', 11, 'there is no station "Adler" to join', 'did you mean "Alder"?'),
        (GOOD + '[[station]]\nname = "birch"\ntracks = 1', 12, 'station "birch" is listed twice', ""),
        (GOOD + '[[station]]\nname = "Elm"', 11, '"tracks" is missing', "add a line tracks = ..."),
        (
            GOOD + '[[section]]\nfrom = "Alder"\nto = "Cedar"',
            13,
            "Alder and Cedar are not neighbours",
            "if a line does join them, closing a ring, add link = true",
        ),
        (GOOD + '[[section]]\nfrom = "Alder"\nto = "Birch"\ntracks = 3', 14, "tracks must be 1 or 2", ""),
        ("setup_time = 30\n" + GOOD, 1, 'setup_time: "30" has no unit; write "30s" or "30 min"', ""),
        (
            GOOD.replace("= 1", "= 2"),
            1,
            "format: this file has format 2, but this release of dispatch reads format 1",
            "",
        ),
    ],
)
def test_a_mistake_names_its_line_and_cause(text, line, message, help):
    [problem] = problems(parse_toml, text, "line.toml", Line)
    assert (problem.file, problem.line, problem.message, problem.help) == ("line.toml", line, message, help)


def test_broken_toml_names_its_line():
    assert problems(parse_toml, GOOD + "km = 8,4\n", "line.toml", Line)[0].line == 11


def test_an_unlisted_category_is_a_kind_of_its_own_ranked_last():
    line = parse_toml(GOOD + '[[category]]\nname = "express"\nkind = "passenger"', "line.toml", Line)
    found = [line.category(name) for name in ("Express", "FREIGHT", "works")]
    assert [(one.name, one.kind, one.rank) for one in found] == [
        ("express", "passenger", 2),
        ("freight", "freight", 1),
        ("works", "works", 0),
    ]


def test_a_delay_must_name_a_train_and_a_station_on_its_route():
    folder = folder_of(stations(A="*", B=2, C="*"), trains("215 freight 08:00 A B"))
    text = (
        '[[delay]]\ntrain = 251\nstation = "A"\nduration = "1 min"\n[[delay]]\ntrain = 215\nstation = "C"\n'
        'duration = "1s"'
    )
    found = [(problem.line, problem.message) for problem in problems(folder.entries, text, "d.toml", Disturbances)]
    assert found == [(2, 'there is no train "251"'), (7, "train 215 does not run through C")]
