import pytest

from tests.support import delay, holds, problems, run_of, stations, times, trains


def test_a_section_is_free_again_the_setup_time_after_arrival():
    run = run_of(stations('setup_time = "30s"', A="*", B="*"), trains("1 freight 08:00 A B", "2 freight 08:01 B A"))
    assert holds(run, "2") == ["B 08:01-08:10:30 occupied 1"]


def test_a_two_track_section_has_a_track_for_each_direction():
    line = stations(A="*", B="*", more='[[section]]\nfrom = "B"\nto = "A"\ntracks = 2')
    run = run_of(line, trains("1 freight 08:00 A B", "2 freight 08:00 B A", "3 freight 08:01 A B"))
    assert [run.movements[train][0].section_track for train in "123"] == ["1", "2", "1"]
    assert holds(run, "2") == []
    assert times(run, "3") == "A 08:01-08:10, B 08:20"


@pytest.mark.parametrize(
    ("train", "track"),
    [
        ("T freight 08:00 A B C length=250", "3"),
        ("T freight 08:00 A B C length=350", "2"),
        ("T passenger 08:00 A B+1min C", "2"),
    ],
)
def test_the_shortest_track_that_fits_and_a_platform_for_a_passenger_stop(train, track):
    tracks = (
        '[{ name = "1", length = 700 }, { name = "2", length = 500 }, { name = "3", length = 300, platform = false }]'
    )
    assert run_of(stations(A="*", B=tracks, C="*"), trains(train)).movements["T"][1].track == track


def test_a_primary_delay_counts_from_when_the_train_was_ready():
    timetable = "train,station,arrival,departure\n1,A,,08:00\n1,B,08:10,08:15\n1,C,08:25,"
    run = run_of(stations(A="*", B=2, C="*"), timetable, disturb=delay("1", "B", "2 min"))
    assert holds(run, "1") == ["B 08:15-08:17 primary"]


def test_running_time_comes_from_run_else_speed_else_the_timetable():
    more = '[[section]]\nfrom = "B"\nto = "C"\nspeed = 120'
    timetable = "train,station,departure,run\n1,A,08:00,\n1,B,,4 min\n1,C,,\n1,D,08:30,"
    run = run_of(stations(A="*", B=1, C=1, D="*", more=more), timetable)
    assert times(run, "1") == "A 08:00, B 08:04, C 08:09, D 08:30"


def test_a_freight_may_give_only_its_departure_and_destination_across_a_junction():
    #  A ------ B ------ C
    #            \------ D
    line = stations(A="*", B=2, C="*", D=("*", 'joins = "B"'), more='[[category]]\nname = "freight"\nspeed = 60')
    run = run_of(line, "train,category,station,departure\nF,freight,C,08:00\nF,freight,D,")
    assert times(run, "F") == "C 08:00, B 08:10, D 08:30"


def test_a_train_with_no_running_time_is_refused_by_row():
    line = '[[station]]\nname = "A"\ntracks = 1\n[[station]]\nname = "B"\ntracks = 1'
    [problem] = problems(run_of, line, "train,station,departure\nF,A,08:00\nF,B,")
    assert (problem.line, problem.message) == (3, "train F has no running time to B")


def test_stock_needs_its_turning_time():
    line = stations('turn_time = "5 min"', A="*", B=2)
    run = run_of(
        line, trains("1 passenger 08:00 A B", "2 passenger 08:20 B A follows=1"), disturb=delay("1", "A", "13 min")
    )
    # Espinosa's formula 7: the later of 08:23 + 5 min and 08:20.
    assert times(run, "2") == "B 08:23-08:28, A 08:38"
    assert holds(run, "2") == ["B 08:20-08:23 stock 1", "B 08:23-08:28 stock 1"]
