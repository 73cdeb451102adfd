"""Real lines, judged by the independent checker that comes with them."""

import json
from itertools import product

import pytest

from dispatch.formats.policy_file import shipped_policies
from tests.support import SHARED, command, needs_shared, shared_tool

pytestmark = needs_shared

REFERENCE = {"real-a": (1459, 7012), "real-b": (883, 3808), "real-b-blocked": (0, 92254)}


def summary(line, policy, delayed, *more):
    folder = SHARED / "lines" / line
    disturb = ["--disturb", folder / "recorded-delays.toml"] if delayed else []
    return json.loads(command("run", folder, "--rules", policy, *disturb, "--json", *more).stdout)


@pytest.mark.parametrize(("line", "policy"), list(product(REFERENCE, shipped_policies())))
def test_every_policy_runs_soundly(line, policy, tmp_path):
    for delayed in (False, True):
        summary(line, policy, delayed, "--out", tmp_path / "run", "--no-report")
        assert shared_tool("check_run.py", SHARED / "lines" / line, tmp_path / "run").startswith("sound")


def test_delay_is_near_the_reference_and_passenger_priority_keeps_its_word():
    cases = list(product(REFERENCE, (False, True)))
    fcfs, ours = (
        [summary(line, policy, delayed) for line, delayed in cases] for policy in ("fcfs", "passenger-priority")
    )
    for count in (4, 6):
        assert sum(one["delay"] for one in fcfs[:count]) <= 1.15 * sum(REFERENCE[line][d] for line, d in cases[:count])
    assert not any(one["overrides"] for one in ours)
    assert sum(one["categories"]["passenger"]["delay"] for one in ours) <= sum(
        one["categories"]["passenger"]["delay"] for one in fcfs
    )
