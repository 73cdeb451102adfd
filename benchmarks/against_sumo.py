"""Whole-process times beside Eclipse SUMO's. Needs ../shared, and `sumo` on the PATH (pip install eclipse-sumo)."""

import tempfile
from pathlib import Path

from common import DISPATCH, REAL_A, cost, repeated, row, tool

STUDY_DAYS = 1000


def main(scratch: Path) -> None:
    row("Case", "dispatch", "SUMO", "Times faster")
    sumo = {}
    for days in (1, 30):
        line = repeated(days, scratch)
        tool("sumo_peer.py", line, scratch / "sumo")
        sumo[days] = peer = cost("sumo", "-c", scratch / "sumo" / "line.sumocfg", tries=5 if days == 1 else 2)
        for rules in ("fcfs", "passenger-priority"):
            ours = cost(DISPATCH, "run", line, "--rules", rules, "--out", scratch / "run", "--no-report", tries=5)
            figures = (f"{one.seconds:.2f} s, {one.mib:.0f} MiB" for one in (ours, peer))
            row(f"{days} day(s), {rules}", *figures, f"{peer.seconds / ours.seconds:.1f}")
    for rules in ("fcfs", "passenger-priority"):
        words = ["study", REAL_A, "--rules", rules, "--disturb", "czech-delays", "--runs", STUDY_DAYS, "--workers", 1]
        day, sumo_day = cost(DISPATCH, *words, tries=2).seconds / STUDY_DAYS, sumo[30].seconds / 30
        row(f"a day of a study, {rules}", f"{1000 * day:.1f} ms", f"{1000 * sumo_day:.0f} ms", f"{sumo_day / day:.0f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
