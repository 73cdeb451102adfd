"""Real lines, judged by the independent checker that comes with them."""

import json
from functools import cache
from itertools import product

import pytest

from dispatch.formats.policy_file import shipped_policies
from tests.support import SHARED, command, needs_shared, shared_tool

pytestmark = needs_shared

REFERENCE = {"real-a": (1459, 7012), "real-b": (883, 3808), "real-b-blocked": (0, 92254)}
# With the least delay that a search with full knowledge has found.
ORDINARY = {"real-a": 6081, "real-a-2": 4471, "real-a-3": 1584, "real-a-4": 2688}
ORDINARY |= {"real-b": 3259, "real-b-2": 0, "real-b-3": 4647, "real-b-4": 365}
SLOW_WHEN_BLOCKED = ("least-delay", "timetable-order")


def summary(line, policy, delayed, *more):
    folder = SHARED / "lines" / line
    disturb = ["--disturb", folder / "recorded-delays.toml"] if delayed else []
    return json.loads(command("run", folder, "--rules", policy, *disturb, "--json", *more).stdout)


@pytest.mark.parametrize(("line", "policy"), list(product(REFERENCE, shipped_policies())))
def test_every_policy_runs_soundly(line, policy, tmp_path):
    for delayed in (False,) if line == "real-b-blocked" and policy in SLOW_WHEN_BLOCKED else (False, True):
        summary(line, policy, delayed, "--out", tmp_path / "run", "--no-report")
        assert shared_tool("check_run.py", SHARED / "lines" / line, tmp_path / "run").startswith("sound")


def test_fcfs_is_near_the_reference():
    cases = list(product(REFERENCE, (False, True)))
    fcfs = [summary(line, "fcfs", delayed) for line, delayed in cases]
    for count in (4, 6):
        assert sum(one["delay"] for one in fcfs[:count]) <= 1.15 * sum(REFERENCE[line][d] for line, d in cases[:count])


@cache
def totals(policy, delayed):
    """Of delay and of passenger delay, on the eight ordinary days."""
    days = [summary(line, policy, delayed) for line in ORDINARY]
    assert not any(day["overrides"] for day in days)
    return sum(day["delay"] for day in days), sum(day["categories"]["passenger"]["delay"] for day in days)


def test_least_delay_has_most_of_what_can_be_gained():
    fcfs = totals("fcfs", True)[0]
    assert fcfs - totals("least-delay", True)[0] >= 0.85 * (fcfs - sum(ORDINARY.values()))


@pytest.mark.parametrize("delayed", [False, True])
def test_passenger_priority_keeps_its_word(delayed):
    (total, passengers), (usual_total, usual_passengers) = (totals(p, delayed) for p in ("passenger-priority", "fcfs"))
    assert passengers <= usual_passengers
    assert total <= 1.5 * usual_total


@pytest.mark.parametrize("policy", ["timetable-order", "on-time-first"])
def test_a_day_without_delays_is_left_nearly_alone(policy):
    assert totals(policy, False)[0] < 1.1 * totals("fcfs", False)[0]
