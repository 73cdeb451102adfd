"""The states and time that `verify` takes on valley, by the number of trains."""

import json
import subprocess
import tempfile
from pathlib import Path

from common import DISPATCH, row

# It never lapses with time, so every placing of trains has to be looked at.
LASTING = "rule r: hold freight when some other in station.trains has other is passenger and not other.opposing"

with tempfile.TemporaryDirectory() as scratch:
    (lasting := Path(scratch) / "lasting.rules").write_text(LASTING)
    row("Policy", *(f"{trains} trains" for trains in range(2, 6)))
    for rules in ("passenger-priority", lasting, "milinkovic"):
        words = [DISPATCH, "verify", "valley", "--rules", rules, "--json", "--trains"]
        answers = (
            json.loads(subprocess.run([*words, str(n)], capture_output=True, check=False).stdout) for n in range(2, 6)
        )
        row(Path(rules).stem, *(f"{one['result']}, {one['states']:,} states, {one['seconds']} s" for one in answers))
