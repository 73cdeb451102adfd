import json
import random

import pytest

from dispatch.audit.recording import simulate
from dispatch.formats.exporting.displib import displib_files
from tests.random_lines import make_case
from tests.support import SHARED, command, needs_shared, scenario_of, shared_tool


def operation(resource, duration, *successors, **more):
    resources = [{"resource": resource}] if resource else []
    return {"min_duration": duration, "resources": resources, "successors": list(successors), **more}


def solved(problem, tmp_path, *options, code=0):
    (tmp_path / "p.json").write_text(json.dumps(problem))
    return command("optimize", tmp_path / "p.json", "--out", tmp_path / "s.json", "--workers", 1, *options, code=code)


def test_the_search_lets_the_short_job_go_first_and_keeps_to_a_latest_start(tmp_path):
    long, short = (
        [operation("", 0, 1, start_ub=0), operation("r", n, 2, start_lb=lb), operation("", 0)]
        for n, lb in ((100, 0), (10, 1))
    )
    problem = {
        "trains": [long, short],
        "objective": [{"type": "op_delay", "train": n, "operation": 2, "coeff": 1} for n in (0, 1)],
    }
    result = json.loads(solved(problem, tmp_path, "--json").stdout)
    assert (result["rules_alone"], result["objective"]) == (100 + 110, 11 + 111)
    problem["objective"], short[1]["start_ub"] = problem["objective"][:1], 5
    result = json.loads(solved(problem, tmp_path, "--json").stdout)
    assert (result["rules_alone"], result["objective"]) == (None, 111)


def test_trains_that_would_have_to_swap_places_have_no_plan(tmp_path):
    trains = [[operation(a, 5, 1, start_ub=0), operation(b, 5, 2), operation("", 0)] for a, b in ("xy", "yx")]
    assert "block each other for good" in solved({"trains": trains, "objective": []}, tmp_path, code=1).output
    assert not (tmp_path / "s.json").exists()


def test_a_wrong_problem_names_the_place(tmp_path):
    assert (
        "trains.0.0: a successor must be a later"
        in solved({"trains": [[operation("", 0, 0)]]}, tmp_path, code=2).stderr
    )


@needs_shared
@pytest.mark.parametrize(
    ("name", "cost"),
    [("headway1", 34), ("swapping1", 30), ("swapping2", 15), ("infeasible1", None), ("infeasible2", None)],
)
def test_the_small_problems(name, cost, tmp_path):
    problem = SHARED / "displib" / "small" / f"{name}.json"
    command("optimize", problem, "--out", tmp_path / "s.json", "--workers", 1, code=0 if cost else 1)
    assert not cost or shared_tool("check_displib.py", problem, tmp_path / "s.json").split()[-1] == str(cost)


@needs_shared
@pytest.mark.parametrize(
    ("name", "seconds"),
    [("nor1_critical_1", 3), ("nor4_small_1", 0), ("smi_headway_0", 3), ("swi_1", 3), ("wab_small_1", 0)],
)
def test_real_problems_get_feasible_solutions(name, seconds, tmp_path):
    problem = SHARED / "displib" / f"{name}.json"
    command("optimize", problem, "--seconds", seconds, "--out", tmp_path / "s.json")
    assert shared_tool("check_displib.py", problem, tmp_path / "s.json").startswith("feasible")


@needs_shared
@pytest.mark.parametrize("seed", range(20))
def test_an_exported_run_is_a_feasible_solution_that_costs_its_delay(seed, tmp_path):
    run = simulate(scenario_of(*make_case(random.Random(seed), detailed=seed % 2, closures=seed % 3 == 0)))
    for name, text in displib_files(run).items():
        (tmp_path / name).write_text(text)
    assert shared_tool("check_displib.py", tmp_path / "problem.json", tmp_path / "solution.json").split()[-1] == str(
        run.summary["delay"]
    )
