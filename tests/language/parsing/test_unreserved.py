"""The words of routes, connections and looking ahead are free for a file's own use."""

import pytest

from dispatch.language.parsing.formatter import formatted
from dispatch.language.parsing.parser import parse
from dispatch.language.syntax import Source
from tests.support import holds, run_of, stations

WORDS = [
    *("route", "connection", "look", "ahead", "send", "only", "change", "call", "saving", "slack", "all_trains"),
    *("outranks", "sent", "entry_delay", "own_delay", "due_at", "wait_for"),
]
LINE = stations(A="*", B="*")


def timetable(column, first, second):
    return f"""
        train,category,station,departure,run,{column}
        1,freight,A,08:00,,{first}
        1,freight,B,,10 min,
        2,freight,A,09:00,,{second}
        2,freight,B,,10 min,
    """


def held(table, condition, more=""):
    """Which of the two trains a rule with that condition holds."""
    run = run_of(LINE, table, f"{more}\nrule r: hold freight when {condition}\nat most 5 min")
    return [train for train in "12" if holds(run, train)]


def kinds(text):
    statements, problems = parse(Source("test.rules", text))
    assert problems == []
    return [statement.kind for statement in statements]


@pytest.mark.parametrize("word", WORDS)
@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('prefer highest\n  W at "Birch"', "prefer"),
        ('zone\n  W from "Birch" to "Elm"', "zone"),
        ('rule\n  W "Sentence": hold\n  W\n when\n  W and\n  W\n unless\n  W in ["a"]', "rule"),
        ('score s: criterion a weight 1 points\n  W criterion\n  W "Sentence" weight 1 points\n  W', "score"),
        ("let W = some\n  W in approaching has\n  W is\n  W", "let"),
        (
            'example "e":\n  W x\n at "A" to "B"\n  freight W at "A" to "B" with W = W\n  expect W is held by W',
            "example",
        ),
    ],
)
def test_a_name_may_start_a_line(word, text, kind):
    text = text.replace("W", word)
    assert kinds(text) == [kind]
    assert kinds(f'{text}\nroute r: send freight to "1"\nlook ahead 1 h') == [kind, "route", "look"]
    assert kinds(formatted(Source("test.rules", text))) == [kind]


@pytest.mark.parametrize("word", ["route", "connection", "look", "send", "only", "change", "outranks", "sent"])
def test_a_category_may_follow_another_train_in_an_example(word):
    assert kinds(f'example "e": freight 1 at "A" to "B"\n{word} 2 at "A" to "B" expect 1 goes first') == ["example"]


@pytest.mark.parametrize("word", WORDS)
def test_a_let_and_a_column_keep_their_meaning(word):
    assert held(timetable(word, 3, 7), f"train.{word} >\n{word}\n", f"let {word} = 5") == ["2"]


@pytest.mark.parametrize("condition", ['train.shut == "22:00"', 'train.shut in ["22:00"]', 'train.shut != "6:00"'])
def test_a_column_of_times_is_still_text_beside_text(condition):
    assert held(timetable("shut", "22:00", "6:00"), condition) == ["1"]


@pytest.mark.parametrize(
    ("condition", "trains"),
    [
        ("train.mate == train.id", ["2"]),
        ("train.id in [train.mate]", ["2"]),
        ("some other in all_trains has other.id == train.mate", ["1"]),
        ("train.mate > 1", ["1", "2"]),
    ],
)
def test_a_column_of_train_numbers_can_be_compared_with_id(condition, trains):
    assert held(timetable("mate", 2, 2), condition) == trains
