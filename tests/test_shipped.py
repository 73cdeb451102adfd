"""The shipped lines and policies, against the papers that they come from."""

import re
from itertools import product

import pytest

import dispatch
from dispatch.formats.policy_file import shipped_policies
from dispatch.language.evaluation.compiler import value_of
from tests.support import policy_of, run_of, scenario_of, stations

WHOLE_LANGUAGE = """
policy "Passenger first"

let margin = 2 min
zone summit from "Birch" to "Elm"

rule n_minus_1 "A passenger train needs all but one track free at the next loop":
    hold passenger
    when next_loop.free_tracks < next_loop.tracks - 1

rule no_bunching "One train of a rank and direction at the next loop":
    hold any train
    when some other in next_loop.trains has other.rank == train.rank and other.direction == train.direction

rule summit_reserved "Freight keeps out of the summit while a passenger train is in it":
    hold freight
    when section in summit and some other in summit.trains has other is passenger

rule clear_in_time "Freight must be in the next loop before a passenger train needs the line":
    hold freight
    when some other in approaching has other is passenger and other.needs_line_at < train.clears_line_at + margin
    unless train.waiting > 90 min

score importance:
    criterion punctuality experts 4 3 4 5 4 points 5 if train.delay < 3 min else 2
    criterion category experts 2 4 4 3 3 points 5 if train is passenger else 2

prefer highest importance, then earliest train.ready_at, then longest train.journey
"""
AMENDMENT = """
use "passenger-priority"

rule quiet_night "No freight leaves Birch at night":
    hold freight
    when station.name == "Birch" and now between 23:00 and 05:00

waive quiet_night when train.id == "3009"
"""


def run(line, policy, **settings):
    return dispatch.simulate(dispatch.load_line(line), dispatch.load_policy(policy), **settings)


@pytest.mark.parametrize("text", [WHOLE_LANGUAGE, AMENDMENT], ids=["whole", "amendment"])
def test_the_whole_language_runs_on_valley(text):
    result = dispatch.simulate(dispatch.load_line("valley"), policy_of(text))
    assert result.complete
    assert result.summary["waiting_by_rule"]


@pytest.mark.parametrize(("line", "policy"), list(product(["valley", "junction", "hybrid"], shipped_policies())))
def test_every_policy_runs_every_line_to_the_end(line, policy):
    assert run(line, policy).complete


def test_under_milinkovic_trains_cross_and_overtake_and_no_passenger_train_waits():
    result = run("valley", "milinkovic")
    assert {result.categories[train] for train in result.holds_by_train} == {"freight"}
    order, meetings = result.scenario.line.names.index, set()
    for freight, passenger in product(result.movements.values(), repeat=2):
        if (result.categories[freight[0].train], result.categories[passenger[0].train]) == ("freight", "passenger"):
            same_way = (order(freight[0].station) < order(freight[1].station)) == (
                order(passenger[0].station) < order(passenger[1].station)
            )
            for stands, passes in product(freight[1:-1], passenger[1:-1]):
                if stands.station == passes.station and stands.arrival <= passes.arrival <= stands.departure:
                    meetings.add("overtake" if same_way and passes.departure < stands.departure else "cross")
    assert meetings == {"cross", "overtake"}


def test_milinkovic_has_the_papers_eleven_rules():
    names = [rule.name[: rule.name.index("_") + 2] for rule in dispatch.load_policy("milinkovic").rules]
    assert names == [f"freight_{n}" for n in range(1, 8)] + [f"passenger_{n}" for n in range(1, 5)]


def test_the_score_weights_are_those_of_table_2():
    [score] = dispatch.load_policy("expert-score").scores
    assert [round(criterion.weight, 3) for criterion in score.criteria] == [0.196, 0.186, 0.235, 0.157, 0.225]


def test_the_five_trains_of_table_3_score_as_in_the_paper():
    table = {
        "7110": ("55555", 4.995),
        "215": ("54555", 4.809),
        "6316": ("54545", 4.652),
        "8517": ("33323", 2.84),
        "3009": ("22333", 2.615),
    }
    marks = re.findall(r"experts [\d ]+\d", shipped_policies()["expert-score"].read_text(encoding="utf-8"))
    rules = (
        "score s:\n"
        + "".join(f"criterion c{n} {m} points train.p{n}\n" for n, m in enumerate(marks))
        + "prefer highest s"
    )
    timetable = "train,station,departure,p0,p1,p2,p3,p4\n"
    timetable += "".join(f"{train},A,08:00,{','.join(points)}\n{train},B\n" for train, (points, _) in table.items())
    scenario = scenario_of(stations(A="*", B="*"), timetable, rules)
    simulation = scenario.begin()
    for train in simulation.state.trains:
        score = value_of(scenario.policy.preference[0].key, simulation.rulebook.scene(simulation.state, train))
        assert score == pytest.approx(table[train.plan.name][1], abs=0.006)
    movements = run_of(stations(A="*", B="*"), timetable, rules).movements
    assert sorted(table, key=lambda train: movements[train][0].departure) == list(table)


@pytest.mark.parametrize("policy", ["fcfs", "passenger-priority"])
def test_suburban_with_part_of_a_station_closed(policy):
    normal, closed = run("suburban", policy), run("suburban", policy, disturb="lagoon-closed")
    line = normal.scenario.line
    blocks = sum(section.tracks * len(section.blocks) for section in line.sections.values())
    assert (len(line.stations), line.stations[-1].km, blocks, normal.summary["finished"]) == (23, 45, 256, 327)
    assert closed.complete
    assert closed.summary["waiting"] > normal.summary["waiting"]
    worst = max(closed.holds, key=lambda hold: hold.end - hold.start)
    assert "track 2 at Lagoon was closed" in str(dispatch.explain(closed, worst.train))
