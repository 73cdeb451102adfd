from textwrap import dedent

import pytest

from dispatch import explain
from tests.support import delay, problems, run_of, stations, trains

#  A ------ B ------ C ------ D
LINE = stations(A="*", B=2, C=2, D="*")
RULES = """
    let margin = 2 min
    rule clear "Keep clear":
        hold freight
        when some other in approaching has other is passenger and other.needs_line_at < train.clears_line_at + margin
"""
RUN = run_of(
    LINE,
    trains("X passenger 07:35 C D", "P passenger 07:50 D C B A", "F freight 08:00 B C"),
    RULES,
    delay("X", "C", "9 min"),
)


def test_a_wait_is_explained_back_to_its_first_cause():
    assert str(explain(RUN, "F")) == dedent("""\
        Freight F waited 14 min at B, 08:00:00-08:14:00.

        08:00:00-08:04:00  rule clear (test.rules:2)
            "Keep clear"
            Passenger P needs B-C at 08:04:00; F would clear it at 08:10:00, plus margin 2 min.
            P was 4 min late: it waited at D for X, which had a primary delay of 9 min at C.
        08:04:00-08:14:00  B-C was occupied by P

        Freight F reached C 14 min late.""")


def test_at_takes_a_station_or_a_time():
    assert [wait.place for wait in explain(RUN, "P", at="d").waits] == ["D"]
    assert [wait.place for wait in explain(RUN, "P", at="07:52").waits] == ["D"]
    assert explain(RUN, "P", at="08:20").waits == []


def test_where_a_train_was_not_held_each_rule_says_why():
    rules = (
        RULES + "    rule long: hold any train when train.length > 500 m\n"
        "    rule rush: hold any train when true\n    waive rush"
    )
    text = str(explain(run_of(LINE, trains("P passenger 08:00 A B C length=90"), rules), "P", at="B"))
    assert text == dedent("""\
        Passenger P was not held at B. It left B at 08:10:00.

        rule clear (test.rules:2) did not apply
            It is only for freight trains.
        rule long (test.rules:5) did not apply
            P is 90 m long, at most 500 m.
        rule rush (test.rules:6) did not apply
            The rule is waived.""")


def test_an_unknown_train_or_station_gets_a_suggestion():
    assert problems(explain, RUN, "FF")[0].help == 'did you mean "F"?'
    assert problems(explain, RUN, "F", at="BB")[0].help == 'did you mean "B"?'


def test_the_summary_shares_out_every_second_once():
    summary = RUN.summary
    assert summary["waiting_by_cause"] == {"occupied": 840, "primary": 540, "rule": 240}
    assert (summary["waiting"], summary["delay"], summary["conflicts"]) == (1620, 1620, 2)
    # Two conflicts from 07:35 to 08:24, and late departures of 9, 4 and 14 minutes.
    assert (summary["time_between_conflicts"], summary["departure_delay"]) == (49 * 30, 27 * 60)
    assert summary["utilisation"]["sections"]["B-C"] == round(20 / 49, 4)


def test_an_override_is_told_though_the_train_lost_no_time():
    run = run_of(
        stations(A="*", B=2, C="*"), trains("1 freight 08:00 A B C"), 'rule r: hold freight when station.name == "B"'
    )
    for at in (None, "B"):
        assert "rule r held 1 at B. That made a standstill" in str(explain(run, "1", at=at))


def test_a_train_at_a_halt_is_not_said_to_be_at_the_loop_beyond():
    rule = "rule alone: hold passenger when some other in next_loop.trains has other is freight"
    timetable = trains("1 freight 08:00 A B+5min C", "2 passenger 08:12 D C")
    run = run_of(stations(A="*", B=1, C=2, D="*"), timetable, rule)
    assert "1 is on its way to C" in str(explain(run, "2"))


def detail(condition, start="08:00"):
    run = run_of(
        LINE, trains(f"F freight {start} A B length=400"), f"rule r: hold freight when {condition} at most 1 h"
    )
    return run.holds[0].detail.partition(" What ended it: ")


@pytest.mark.parametrize(
    ("condition", "sentence"),
    [
        (
            "(2 if train is passenger else 1) + train.rank > 1",
            "F is not passenger; F has rank 1; 1 plus 1 is 2, more than 1.",
        ),
        (
            "2 * (train.length - 100 m) > max(train.journey, 500 m)",
            "F is 400 m long; F has come 0 m; 2 times (400 m less 100 m) is 600 m, "
            "more than the greatest of 0 m and 500 m, which is 500 m.",
        ),
        ("train.rank / 3 > 0.333", "F has rank 1; 1 divided by 3 is 0.3333333333, more than 0.333."),
        ('next_loop.name == "B"', "The next loop is B."),
    ],
)
def test_any_arithmetic_reads_as_sentences(condition, sentence):
    assert detail(condition)[0] == sentence


def test_a_time_is_shown_as_it_was_compared_and_so_is_what_ended_the_hold():
    assert detail("now < 08:20", start="32:00")[::2] == (
        "It is 08:00:00, before 08:20:00.",
        "it is 08:20:00, no earlier than 08:20:00.",
    )
