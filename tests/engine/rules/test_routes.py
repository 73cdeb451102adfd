"""Routes, worked by hand. Every section takes 10 minutes."""

import pytest

from dispatch import explain
from dispatch.audit.waits import waits_of
from dispatch.audit.what_if import what_if
from tests.support import holds, run_of, stations, times, trains

#  A ------ B (3 tracks) ------ C
LINE = stations(A="*", B=3, C="*")
TWO = trains("1 freight 08:00 A B+30min C", "2 freight 08:10 A B C")


def tracks(run):
    return [row.track for rows in run.movements.values() for row in rows if row.station == "B"]


@pytest.mark.parametrize(
    ("route", "taken"),
    [
        ('freight to "3", "2" at "B"', "32"),
        ('freight to "3" at "B"', "31"),
        ('passenger to "3"', "12"),
        ('any train to "2" when train.id == "2"', "12"),
        ('any train to "3" unless train.id == "1"', "13"),
    ],
)
def test_tracks_are_taken_in_order_of_preference_and_then_any(route, taken):
    run = run_of(LINE, TWO, f"route r: send {route}")
    assert ("".join(tracks(run)), run.holds) == (taken, [])


def test_with_only_the_train_waits_for_its_track():
    run = run_of(LINE, TWO, 'route r: send freight only to "3" at "B"')
    assert (tracks(run), holds(run, "2")[0]) == (["3", "3"], "A 08:10-08:40 rule r 1")
    assert "2 may only take track 3 at B, and 1 is in the way." in str(explain(run, "2"))
    assert what_if(run, waits_of(run.holds)[0]).net == -30 * 60


def test_or_until_its_limit():
    run = run_of(LINE, TWO, 'route r: send freight only to "3" at "B" at most 4 min')
    assert (tracks(run), holds(run, "2")) == (["3", "1"], ["A 08:10-08:14 rule r 1"])


def test_with_blocks_it_runs_up_to_the_home_signal_and_waits_there():
    line = stations(more='[[section]]\nfrom = "A"\nto = "B"\nblocks = 2', A="*", B=3, C="*")
    run = run_of(line, TWO, 'route r: send freight only to "3" at "B"')
    assert times(run, "2").startswith("A 08:10, B 08:40")
    assert "A-B 08:20-08:40 rule r 1" in holds(run, "2")


def test_a_column_gives_the_track_of_the_call_ahead_and_of_the_first():
    timetable = "train,station,departure,run,track\n1,A,08:00,,\n1,B,,10 min,3\n2,B,09:00,,2\n2,C,,10 min,"
    assert tracks(run_of(LINE, timetable, "route r: send any train to call.track")) == ["3", "2"]


def test_two_trains_that_each_need_the_others_only_track_are_a_standstill_at_once():
    line = stations(A="*", B=2, C=2, D="*")
    timetable = trains("E freight 08:00 A B C D", "W freight 08:00 D C B A", "X freight 20:00 A B")
    run = run_of(line, timetable, 'route r: send freight only to "1"')
    assert [(one["time"], one["rules"]) for one in run.summary["standstills"]] == [("08:10:00", ["r"])]
    assert run.complete
