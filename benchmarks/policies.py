"""What each shipped policy costs on real days, and on random ones."""

import json
import subprocess
import tempfile
from pathlib import Path

from common import DISPATCH, REAL_A, SHARED, cost, row

POLICIES = ("fcfs", "least-delay", "passenger-priority", "timetable-order", "on-time-first")
FOR_STUDY = ("flfs", "expert-score", "milinkovic")
LINES = sorted((SHARED / "lines").iterdir())
ORDINARY, BLOCKED = ([line for line in LINES if ("blocked" in line.name) == blocked] for blocked in (False, True))
RECORDED = ("--disturb", "recorded-delays")


def answer(*words: object) -> dict:
    return json.loads(subprocess.check_output([DISPATCH, *map(str, words), "--json"]))


def totals(lines: list[Path], policy: str, *disturb: str) -> dict[str, int]:
    days = [answer("run", line, "--rules", policy, *disturb) for line in lines]
    figures = {name: sum(day[name] for day in days) for name in ("delay", "on_time", "trains", "overrides")}
    return figures | {"passenger": sum(day["categories"]["passenger"]["delay"] for day in days)}


def real_days() -> None:
    row("Policy", "Undisturbed", "Passengers", "With delays", "Passengers", "On time", "Overrides")
    for policy in POLICIES + FOR_STUDY:
        plain, late = totals(ORDINARY, policy), totals(ORDINARY, policy, *RECORDED)
        delays = (f"{day[name]:,}" for day in (plain, late) for name in ("delay", "passenger"))
        row(policy, *delays, f"{late['on_time']} of {late['trains']}", plain["overrides"] + late["overrides"])
    with tempfile.TemporaryDirectory() as scratch:
        best = sum(
            answer("optimize", line, *RECORDED, "--seconds", 10, "--out", Path(scratch) / "run")["cost"]
            for line in ORDINARY
        )
    fcfs, least = (totals(ORDINARY, policy, *RECORDED)["delay"] for policy in POLICIES[:2])
    print(f"optimize: {best:,}. least-delay has {(fcfs - least) / (fcfs - best):.0%} of its gain.")


def blocked_days() -> None:
    for line in BLOCKED:
        row(line.name, *(f"{totals([line], policy, *RECORDED)['delay']:,}" for policy in POLICIES[:2]))


def random_days() -> None:
    rules = [word for policy in POLICIES for word in ("--rules", policy)]
    for line in (REAL_A, "valley"):
        first, *others = answer("study", line, *rules, "--disturb", "czech-delays", "--runs", 200)["alternatives"]
        for name in ("delay", "passenger_delay", "punctuality"):
            changes = (one["differences"][name] for one in others)
            cells = (f"{one['mean']:+.1f} ± {one['margin']:.1f}" for one in changes)
            row(Path(line).name, name, f"{first['measures'][name]['mean']:.1f}", *cells)


def times() -> None:
    for policy in POLICIES:
        row(policy, f"{cost(DISPATCH, 'run', REAL_A, '--rules', policy, *RECORDED).seconds:.2f} s")


for part in (times, real_days, random_days, blocked_days):
    part()
