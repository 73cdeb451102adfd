"""The coarse model beside the detailed one, under the same random delays."""

import json
import subprocess
import time

from common import DISPATCH, row

row("Line", "Model", "Delay added a day", "Knock-on delay", "Time")
for line, days in (("hybrid", 1000), ("suburban", 20)):
    for model, flags in (("detailed", []), ("coarse", ["--coarse"])):
        words = [DISPATCH, "study", line, "--disturb", "czech-delays", "--runs", str(days), "--workers", "1", "--json"]
        started = time.perf_counter()
        measures = json.loads(subprocess.check_output([*words, *flags]))["alternatives"][0]["measures"]
        figures = (f"{measures[name]['mean'] / 60:.1f} min" for name in ("added_delay", "knock_on"))
        row(f"{line}, {days} days", model, *figures, f"{time.perf_counter() - started:.1f} s")
