"""Connections, worked by hand. Every section takes 10 minutes."""

import pytest

from dispatch import explain
from tests.support import delay, holds, run_of, stations, times, trains

#  A ------ B (halt) ------ C ------ D
LINE = stations(A="*", B=1, C=3, D="*")
TIMETABLE = """
    train,station,departure,run,waits_for
    L,A,08:00,,
    L,C,08:22,20 min,F
    L,D,,10 min,
    F,D,08:08,,
    F,C,,10 min,
"""


@pytest.mark.parametrize("link", ['from "F" to "L" at "C"', ""], ids=["named", "by column"])
@pytest.mark.parametrize(("late", "leaves"), [(0, "08:22"), (2, "08:23"), (8, "08:29"), (30, "08:32")])
def test_a_train_waits_for_the_change_but_no_longer_than_the_limit(link, late, leaves):
    rule = f"connection c:\n{link}\nchange 3 min\nat most 10 min"
    run = run_of(LINE, TIMETABLE, rule, delay("F", "D", f"{late} min") if late else "")
    assert f"C 08:20-{leaves}" in times(run, "L")


def test_why_tells_of_the_feeder():
    run = run_of(LINE, TIMETABLE, "connection c:\nchange 3 min", delay("F", "D", "8 min"))
    assert holds(run, "L") == ["C 08:22-08:26 occupied F", "C 08:22-08:29 rule c F"]
    told = str(explain(run, "L"))
    assert "connection c (test.rules:1)" in told
    assert "F is expected at C at 08:26:00, and changing takes 3 min." in told
    assert "What ended it: F arrived at C at 08:26:00, and changing takes 3 min." in told


def test_it_holds_at_a_halt_too():
    timetable = trains("F passenger 07:50 C B", "L passenger 08:00 A B C")
    run = run_of(LINE, timetable, 'connection c:\nfrom "F" to "L" at "B"\nchange 15 min')
    assert times(run, "L") == "A 08:00, B 08:10-08:15, C 08:25"


def test_waiting_at_a_halt_for_a_train_that_cannot_get_in_is_a_standstill_at_once():
    timetable = trains("F passenger 08:15 C B", "L passenger 08:00 A B C", "X passenger 20:00 A B")
    run = run_of(LINE, timetable, 'connection c:\nfrom "F" to "L" at "B"', strict=True)
    assert (run.summary["stopped"]["time"], run.summary["stopped"]["rules"]) == ("08:15:00", ["c"])


def test_the_feeder_is_as_late_as_its_arrival_whatever_befalls_it_afterwards():
    timetable = TIMETABLE.replace("F,C,,10 min,", "F,C,,10 min,\n    F,B,,10 min,")
    run = run_of(LINE, timetable, "connection c:\nchange 9 min", delay("F", "D", "2 min") + delay("F", "C", "20 min"))
    assert "F was 2 min late: it had a primary delay of 2 min at D." in str(explain(run, "L"))
