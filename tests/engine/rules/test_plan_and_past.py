"""The words of the plan and the past, worked by hand. Every section takes 10 minutes."""

import math

import pytest

from dispatch.language.evaluation.compiler import value_of
from dispatch.model.units import NEVER
from tests.support import delay, holds, run_of, scenario_of, stations, times, trains

#  A ------ B ------ C ------ D
LINE = stations('turn_time = "4 min"', A="*", B=2, C=2, D="*")
HEADER = "train,station,arrival,departure,run,follows\n"
# 1 has 2 min in hand at B and 3 min before D. Its stock leaves again as 3, at 08:50.
DAY = (
    HEADER
    + """1,A,,08:00,,
1,B,08:10,08:12,10 min,
1,C,08:22,08:22,10 min,
1,D,08:35,,10 min,
2,D,,08:00,,
2,C,08:10,08:22,10 min,
2,B,08:32,,10 min,
3,D,,08:50,,1
3,C,09:00,,10 min,1
"""
)


def seen(expression, at, disturb="", asking="1", timetable=DAY):
    """Its value for the asking train at that time. `other` is train 2."""
    rules = f'rule r: hold freight when some other in all_trains has ({expression}) == ({expression})\nuse "fcfs"'
    simulation = scenario_of(LINE, timetable, rules, disturb).begin()
    hours, minutes = at.split(":")
    run = simulation.run(3600 * int(hours) + 60 * int(minutes))
    run.now = 3600 * int(hours) + 60 * int(minutes)
    scene = simulation.rulebook.scene(run, run.trains[run.network.numbers[asking]])
    search = simulation.rulebook.policy.rules[0].condition.parts[0]
    scene.bound[search.value] = next((one for one in scene.all_trains if one.id == "2"), None)
    return value_of(search.parts[1].parts[0], scene)


def minutes(expression, *arguments, **keywords):
    return seen(expression, *arguments, **keywords) / 60


def test_due_and_expected_times():
    late = delay("1", "A", "7 min")
    assert minutes('train.due_at("D")', "08:01", late) == 8 * 60 + 35
    # It leaves at 08:07, and makes up the two minutes at B.
    assert minutes('train.expected_at("D")', "08:01", late) == 8 * 60 + 37
    assert minutes('train.expected_at("B")', "08:20", late) == 8 * 60 + 17
    assert minutes("train.expected_at(next_loop)", "08:01", late) == 8 * 60 + 17


def test_a_station_off_the_route_has_no_time_which_is_neither_early_nor_late():
    assert math.isnan(seen('other.due_at("A")', "08:01"))
    assert not seen('other.expected_at("A") > now or other.expected_at("A") <= now', "08:01")


@pytest.mark.parametrize(("lost", "slack", "turn_slack"), [(1, 4, 15), (5, 0, 11), (9, 0, 7), (20, 0, 0)])
def test_slack_is_the_time_in_hand_on_the_rest_of_the_run(lost, slack, turn_slack):
    # It needs 30 min. It is due at 08:35, and must be in by 08:46 to turn.
    late = delay("1", "A", f"{lost} min")
    assert (minutes("train.slack", "08:00", late), minutes("train.turn_slack", "08:00", late)) == (slack, turn_slack)


def test_stock_with_no_next_train_has_endless_slack():
    assert seen("other.turn_slack", "08:00") == NEVER


def test_entry_delay_stays_and_own_delay_adds_up():
    late = delay("1", "A", "4 min") + delay("1", "B", "6 min")
    assert [minutes("train.entry_delay", time, late) for time in ("08:00", "08:30")] == [4, 4]
    assert [minutes("train.own_delay", time, late) for time in ("08:00", "08:13", "08:14")] == [4, 4, 10]


@pytest.mark.parametrize("word", ["other.delay", "other.own_delay", "other.ready_at - other.departure"])
def test_a_delay_is_not_seen_before_it_begins(word):
    # 2 stands at C from 08:10, and would leave at 08:22.
    late = delay("2", "C", "9 min")
    assert [minutes(word, time, late) for time in ("08:21", "08:22")] == [0, 9]


def test_a_train_that_waits_on_another_hears_of_its_delay_as_it_begins():
    rule = "rule r: hold freight when some other in approaching has other.delay < 5 min"
    timetable = "train,category,station,arrival,departure,run\nF,freight,A,,08:00,\nF,freight,B,,,10 min\n"
    timetable += "P,,B,08:00,08:06,\nP,,A,,,10 min"
    assert times(run_of(LINE, timetable, rule, delay("P", "B", "30 min")), "F") == "A 08:00-08:06, B 08:16"


def test_what_each_would_wait_for_the_other():
    # At 08:12 both want B-C: 1 at once, 2 at 08:22.
    early = DAY.replace("08:10,08:22", "08:10,08:15")
    late = delay("1", "B", "1 min")
    assert minutes("train.wait_for(other)", "08:12", late, timetable=early) == 12  # from 08:13 to 08:25
    assert minutes("other.wait_for(train)", "08:12", late, timetable=early) == 8  # from 08:15 to 08:23
    assert minutes("other.wait_for(train)", "08:11") == 0


@pytest.mark.parametrize(("section", "waits"), [("", 8), ("tracks = 2", 8), ("blocks = 2", 3)])
def test_a_follower_waits_for_the_section_or_for_a_block(section, waits):
    line = stations(more=f'[[section]]\nfrom = "A"\nto = "B"\n{section}', A="*", B="*")
    rule = f"rule r: hold freight when some other in approaching has other.wait_for(train) == {waits} min at most 1 s"
    assert holds(run_of(line, trains("F freight 08:00 A B", "P passenger 08:02 A B"), rule), "F")[0].endswith("r P")


def test_a_planned_overtaking_is_kept():
    timetable = (
        HEADER
        + "S,A,,08:00,,\nS,B,08:10,08:31,10 min,\nS,C,,,10 min,\nQ,A,,08:10,,\nQ,B,08:20,08:20,10 min,\nQ,C,,,10 min,"
    )
    rule = "rule r: hold any train when some other in approaching has other.planned_first"
    run = run_of(LINE, timetable, rule, delay("Q", "A", "25 min"))
    assert times(run, "S") == "A 08:00, B 08:10-08:55, C 09:05"


def test_fleeting_gives_the_other_way_its_turn():
    rule = """
        rule fair: hold any train
            when section.trains_in_a_row >= 2 and some other in approaching has other.opposing
        prefer train.direction == "down"
    """
    run = run_of(LINE, trains(*(f"E{n} freight 08:00 A B" for n in (1, 2, 3)), "W freight 08:00 B A"), rule)
    assert [times(run, train)[-5:] for train in ("E1", "E2", "W", "E3")] == ["08:10", "08:20", "08:30", "08:40"]


def test_a_section_is_clear_from_when_the_last_train_left_it_either_way():
    rule = "rule air: hold any train when section.clear_for < 7 min"
    run = run_of(LINE, trains("1 freight 08:00 B A", "2 freight 08:05 A B"), rule)
    assert (times(run, "1"), times(run, "2")) == ("B 08:00, A 08:10", "A 08:05-08:17, B 08:27")
    assert run.summary["overrides"] == 0


def test_a_name_read_of_another_train_sees_the_line_as_that_train_does():
    rules = """
        let at_d = station.name == "D" and not train.running
        let threat = train.opposing
        rule r: hold freight when some other in all_trains has other is at_d and other.threat
    """
    run = run_of(LINE, trains("F freight 08:00 A B", "P passenger 08:20 D C"), rules)
    assert holds(run, "F") == ["A 08:00-08:20 rule r P"]


def test_outranks_follows_prefer_as_it_changes_with_the_clock():
    rules = """
        prefer train.waiting >= 6 min, then passenger
        rule r: hold any train when some other in approaching has other outranks train
    """
    run = run_of(LINE, trains("F freight 08:00 A B", "P passenger 08:30 B A"), rules)
    assert times(run, "F") == "A 08:00-08:06, B 08:16"


def test_a_limit_counts_time_under_its_rule_in_one_place():
    rule = "rule r: hold freight when now between 08:00 and 08:02 or now > 08:05 at most 3 min"
    other = "rule s: hold freight when now between 08:01 and 08:06"
    run = run_of(LINE, trains("F freight 08:00 A B C"), f"{rule}\n{other}")
    # Two minutes, and from 08:05:01 one more. At B it has three again.
    assert times(run, "F") == "A 08:00-08:06:01, B 08:16:01-08:19:01, C 08:29:01"
    assert run.holds[-1].detail.endswith("What ended it: F has been held for the limit of 3 min.")


def test_a_limit_may_differ_by_train_and_a_used_policy_is_proof_against_own_names():
    rules = """
        use "passenger-priority"
        let patience = 1 min if train.length > 500 m else 1 h
        let saving = train.length
        prefer highest saving
    """
    timetable = (
        "train,category,length,station,departure,run,slack\nF,freight,600,A,08:00,,7\nF,freight,600,B,,30 min,\n"
    )
    timetable += "P,,,B,08:03,,\nP,,,A,,5 min,"
    assert holds(run_of(LINE, timetable, rules), "F") == ["A 08:00-08:01 rule clear_in_time P"]


def would_wait(line, timetable, disturb=""):
    """The minutes that the other train would wait for F, as F asks to start."""
    rule = "rule r: hold freight when some other in approaching has other.wait_for(train) >= 0 s at most 1 s"
    detail = run_of(line, timetable, rule, disturb).holds_by_train["F"][0].detail
    return detail.split("would wait ")[1].split(" for F")[0]


def test_a_fast_follower_is_held_at_the_last_block():
    # F clears the last of four blocks at 08:20. P would have entered that at 08:08.
    line = stations(more='[[section]]\nfrom = "A"\nto = "B"\nblocks = 4', A="*", B="*")
    assert would_wait(line, trains("F freight 08:00 A B run=20min", "P passenger 08:02 A B run=8min")) == "12 min"


@pytest.mark.parametrize(("length", "waits"), [(100, "3 min"), (600, "18 min")])
def test_a_short_train_can_meet_a_long_one_in_a_short_loop(length, waits):
    # P is in B at 08:07 and F at 08:10. If P is too long as well, it waits at C from 08:02 to 08:20.
    timetable = trains("F freight 08:00 A B C length=600", f"P passenger 08:02 C B A run=5min length={length}")
    assert would_wait(stations(A="*", B=[300, 300], C="*"), timetable) == waits


def test_a_train_that_reverses_at_a_halt_has_the_line_until_it_is_back():
    timetable = trains("F freight 08:00 A B A", "P passenger 08:02 C B A run=5min")
    assert would_wait(stations(A="*", B=1, C="*"), timetable) == "13 min"


def test_with_one_track_closed_an_opposing_train_is_approaching():
    line = stations(more='[[section]]\nfrom = "A"\nto = "B"\ntracks = 2', A="*", B="*")
    closure = '[[closure]]\nfrom = "A"\nto = "B"\ntrack = 2\nstart = "07:00"\nend = "09:00"'
    assert would_wait(line, trains("F freight 08:00 A B", "P passenger 08:02 B A"), closure) == "8 min"
