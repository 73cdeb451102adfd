"""Every DISPLIB problem in ../shared: the rules alone, the search, and the best known. Takes up to 20 minutes."""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from common import DISPATCH, SHARED, row

QUICK = ("nor1_critical", "nor2", "nor3", "smi")

row("Problem", "Seconds", "Rules alone", "Search", "Best known", "Gap")
with tempfile.TemporaryDirectory() as scratch, (SHARED / "displib" / "best-known.csv").open() as table:
    for name, known in ((line["problem"], int(line["objective"])) for line in csv.DictReader(table)):
        problem, solution = SHARED / "displib" / f"{name}.json", Path(scratch) / "solution.json"
        seconds = 30 if name.startswith(QUICK) else 120
        words = [DISPATCH, "optimize", problem, "--seconds", str(seconds), "--out", solution, "--json"]
        result = json.loads(subprocess.check_output(words))
        subprocess.check_output([sys.executable, "-B", SHARED / "tools" / "check_displib.py", problem, solution])
        gap = f"{result['objective'] / known - 1:.1%}" if known else result["objective"]
        row(name, seconds, *(f"{figure:,}" for figure in (result["rules_alone"], result["objective"], known)), gap)
