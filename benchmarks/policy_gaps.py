"""How far each method of `optimize`, and `fcfs`, is from the best orders found, on two real days."""

import json
import subprocess
import tempfile
from pathlib import Path

from common import DISPATCH, SHARED, row


def answer(*words: object) -> dict:
    return json.loads(subprocess.check_output([DISPATCH, *map(str, words), "--disturb", "recorded-delays", "--json"]))


row("Line", "Best found", "depth-first", "amcc", "fcfs")
with tempfile.TemporaryDirectory() as scratch:
    for line in (SHARED / "lines" / name for name in ("real-a", "real-b")):
        out = Path(scratch) / "run"
        best, *others = (
            answer("optimize", line, "--method", m, "--out", out)["cost"] for m in ("best", "depth-first", "amcc")
        )
        others.append(answer("run", line, "--rules", "fcfs")["delay"])
        row(line.name, f"{best:,} s", *(f"{delay / best - 1:+.0%}" for delay in others))
