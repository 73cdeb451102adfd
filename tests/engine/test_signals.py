"""Blocks, simple sections and running-time models, worked by hand. Stations are 10 km apart."""

import pytest

from dispatch.engine.network.motion import Aspect, Stretch
from dispatch.model.line import Passengers
from tests.support import delay, holds, run_of, scenario_of, stations, times, trains


def section(settings, top="", category="", **tracks):
    more = f'[[section]]\nfrom = "A"\nto = "B"\n{settings}\n[[category]]\nname = "freight"\n{category}'
    return stations(top, more, **(tracks or {"A": "*", "B": "*"}))


def untimed(*specs):
    return trains(*specs, run="")


def test_three_trains_show_red_behind_them_then_yellow_then_green():
    #  A |---|-3-|---|---|-2-|---|-1-|---|---|---| B      a block takes a minute
    scenario = scenario_of(
        section("blocks = 10"), trains("1 freight 08:00 A B", "2 freight 08:02 A B", "3 freight 08:05 A B")
    )
    run = scenario.begin()

    def aspects(minute):
        run.run(8 * 3600 + 60 * minute + 30)
        return "".join(run.state.aspects[s].name.lower()[0] for s in scenario.railway.layout.lanes[1, 1, True].signals)

    assert aspects(6) == "yrgyryrggg"
    # Espinosa's Fig. 4: the block entered turns red, the one left yellow, and the one before it green.
    assert aspects(7) == "gyrgyryrgg"


def test_trains_follow_each_other_in_one_section_and_the_direction_is_locked():
    timetable = trains("1 freight 08:00 A B", "2 freight 08:01 A B", "W freight 08:03 B A")
    run = run_of(section("blocks = 5", 'setup_time = "10s"'), timetable)
    assert holds(run, "2") == ["A 08:01-08:02:10 signal 1"]
    assert times(run, "W") == "B 08:03-08:12:20, A 08:22:20"


def test_a_train_stopped_at_a_signal_names_the_train_ahead():
    run = run_of(section("blocks = 2"), trains("S freight 08:00 A B run=20min", "Q freight 08:10 A B run=4min"))
    assert holds(run, "Q") == ["A-B 08:12-08:20 signal S"]


def test_a_block_entered_on_yellow_is_run_at_the_yellow_speed():
    run = run_of(
        section("blocks = 2\nyellow_speed = 60"),
        trains("S freight 08:00 A B run=20min", "Q freight 08:10 A B run=4min"),
    )
    assert holds(run, "Q") == ["A-B 08:12-08:15 signal S", "A-B 08:15-08:20 signal S"]


def test_an_intersection_stays_red_until_the_next_block_is_cleared():
    blocks = "blocks = [{ intersection = true }, {}, {}, {}, {}]"
    run = run_of(section(blocks), trains("1 freight 08:00 A B", "2 freight 08:01 A B"))
    assert holds(run, "2") == ["A 08:01-08:04 signal 1"]


@pytest.mark.parametrize(
    ("entry", "aspect", "limit", "time", "exit"),
    [
        (30, Aspect.GREEN, 40, 1200 / 30, 30),
        (0, Aspect.GREEN, 40, 1200 / 15, 30),
        (30, Aspect.YELLOW, 40, 1200 / 20, 10),
        (10, Aspect.RED, 40, 1200 / 5, 0),
        (0, Aspect.RED, 40, 1200 / 5, 0),  # both speeds are zero: half the yellow speed
        (10, Aspect.GREEN, 25, 1200 / 25, 20),  # the limit is reached: it is the mean, and the exit is min(20, 25)
    ],
)
def test_mean_speed_formulas(entry, aspect, limit, time, exit):
    assert Stretch("mean-speed", 1200, limit, top_speed=30, yellow_speed=10).run(entry, aspect) == (time, exit)


def test_mean_speed_over_a_section():
    # Four blocks of 2,500 m at 25 m/s: the first and last at half that.
    run = run_of(section('blocks = 4\nrunning = "mean-speed"', category="speed = 90"), untimed("1 freight 08:00 A B"))
    assert times(run, "1") == "A 08:00, B 08:10"


def test_a_table_blends_the_times_when_the_aspect_changes_on_the_way():
    block = '{ times = { green = "100s", yellow = "120s", red = "200s" } }'
    line = section(f'running = "table"\nblocks = [{block}, {block}]')
    run = run_of(line, untimed("1 freight 08:00 A B", "2 freight 08:02:30 A B"))
    # 2 runs 50 s against red, a quarter of the block, then three quarters at green: 125 s.
    assert times(run, "2") == "A 08:02:30, B 08:06:15"
    assert holds(run, "2") == ["A-B 08:04:10-08:04:35 signal 1"]


DYNAMICS = "speed = 72\nacceleration = 0.2\nbraking = 0.4"


def test_dynamics_accelerates_cruises_and_brakes():
    # 100 s and 1,000 m to reach 20 m/s, 50 s and 500 m to stop, and 8,500 m in 425 s.
    run = run_of(section('running = "dynamics"', category=DYNAMICS), untimed("1 freight 08:00 A B"))
    assert times(run, "1") == "A 08:00, B 08:09:35"


def test_a_gradient_slows_the_climb_and_helps_the_brakes():
    line = section(f'running = "dynamics"\ngradient = {100 / 9.81}', category=DYNAMICS)
    run = run_of(line, untimed("up freight 08:00 A B", "down freight 09:00 B A"))
    # 500 s at speed, plus v/2a at each end: 100 + 20 going up, and 33.3 + 33.3 coming down.
    assert (times(run, "up"), times(run, "down")) == ("A 08:00, B 08:10:20", "B 09:00, A 09:09:27")


def test_an_unplanned_stop_costs_braking_and_acceleration():
    line = section(
        'running = "dynamics"\n[[section]]\nfrom = "B"\nto = "C"\nrunning = "dynamics"',
        category=DYNAMICS,
        A="*",
        B=2,
        C="*",
    )
    timetable = untimed("F freight 08:00 A B C")
    assert times(run_of(line, timetable), "F") == "A 08:00, B 08:09:10, C 08:17:55"
    stopped = run_of(line, timetable, disturb=delay("F", "B", "1 min"))
    assert holds(stopped, "F") == ["B 08:09:10-08:10:10 primary", "B-C 08:18:55-08:20:10 signal"]  # 25 s + 50 s


def test_a_simple_section_keeps_its_capacity_its_intervals_and_the_order():
    line = section('capacity = 2\ninterval_in = "1 min"\ninterval_out = "3 min"')
    run = run_of(line, trains("1 freight 08:00 A B", "2 freight 08:00 A B run=5min", "3 freight 08:00 A B"))
    assert [times(run, train) for train in "123"] == [
        "A 08:00, B 08:10",
        "A 08:00-08:01, B 08:13",
        "A 08:00-08:10, B 08:20",
    ]
    assert holds(run, "2")[-2:] == ["A-B 08:06-08:10 signal 1", "A-B 08:10-08:13 signal 1"]


def test_a_simple_section_books_ahead_into_the_station():
    line = section('capacity = 2\nbook_ahead = "2 min"', A="*", B=1)
    run = run_of(line, trains("1 freight 08:00 A B+5min", "2 freight 08:01 A B"))
    assert times(run, "2") == "A 08:01, B 08:17"


def test_a_macro_node_spaces_its_departures():
    line = section("capacity = 3", A=("*", 'interval_out = "4 min"'), B="*")
    assert times(run_of(line, trains("1 freight 08:00 A B", "2 freight 08:00 A B")), "2") == "A 08:00-08:04, B 08:14"


@pytest.mark.parametrize(("gap", "dwell"), [(60, 20), (600, 50), (3600, 90)])
def test_dwell_grows_with_the_passengers_between_a_least_and_a_most(gap, dwell):
    assert Passengers(per_hour=600, each=0.5, least="20s", most="90s").dwell(gap) == dwell


def test_the_crowd_gathers_from_the_last_departure_the_same_way():
    line = stations(A="*", B=(2, 'passengers = { per_hour = 600, each = 0.5, least = "20s", most = "90s" }'), C="*")
    run = run_of(line, trains("1 passenger 08:00 A B+1s C", "2 passenger 08:12:20 A B+1s C"))
    assert times(run, "1") == "A 08:00, B 08:10-08:10:20, C 08:20:20"
    assert times(run, "2") == "A 08:12:20, B 08:22:20-08:23:20, C 08:33:20"
