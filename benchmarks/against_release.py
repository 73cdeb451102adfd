"""against_release.py COMMIT: this checkout's last commit beside an earlier one, both compiled.

Says which run folders differ, for every line under each policy that both ship, and times a day of a study in each.
"""

import filecmp
import subprocess
import sys
import tempfile
from pathlib import Path

from common import REAL_A, SHARED, cost, row

ROOT = Path(__file__).resolve().parents[1]
DAYS, TURNS = 200, 15


def installed(commit: str, folder: Path) -> Path:
    commit = subprocess.check_output(["git", "rev-parse", commit], cwd=ROOT, text=True).strip()
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin" / "pip", "install", "--quiet", f"git+file://{ROOT}@{commit}"], check=True)
    return folder / "bin" / "dispatch"


def same(one: Path, other: Path) -> bool:
    names = [{path.relative_to(folder) for path in folder.rglob("*") if path.is_file()} for folder in (one, other)]
    return names[0] == names[1] and all(filecmp.cmp(one / name, other / name, shallow=False) for name in names[0])


def compare_runs(commands: list[Path], policies: list[str], scratch: Path) -> None:
    runs = differing = 0
    for line in [*sorted((ROOT / "stations").iterdir()), *sorted((SHARED / "lines").iterdir())]:
        disturbances = [["--disturb", file] for file in sorted(line.glob("*.toml")) if file.stem != "line"]
        for options in ([*disturb, "--rules", policy] for policy in policies for disturb in ([], *disturbances)):
            folders = [scratch / "old-run", scratch / "new-run"]
            for command, out in zip(commands, folders, strict=True):
                words = [command, "run", line, *options, "--no-report", "--out", out]
                subprocess.run(words, stdout=subprocess.DEVNULL, check=True)
            runs += 1
            if not same(*folders):
                differing += 1
                print("differs:", line.name, *options)
    print(f"{differing} of {runs} run folders differ")


def days_of_a_study(commands: list[Path], policy: str) -> list[float]:
    """Seconds a day for each command, less the start of the process. In turns, so both meet the machine's moods."""
    words = ["study", REAL_A, "--rules", policy, "--disturb", "czech-delays", "--workers", 1, "--runs"]
    cases = [(command, days) for command in commands for days in (2, DAYS + 2)]
    turns = [{case: cost(case[0], *words, case[1], tries=1).seconds for case in cases} for _ in range(TURNS)]
    best = {case: min(turn[case] for turn in turns) for case in cases}
    return [(best[command, DAYS + 2] - best[command, 2]) / DAYS for command in commands]


with tempfile.TemporaryDirectory() as temporary:
    scratch, release = Path(temporary), sys.argv[1]
    commands = [installed(release, scratch / "old"), installed("HEAD", scratch / "new")]
    shipped = subprocess.check_output(["git", "ls-tree", "--name-only", f"{release}:rules"], cwd=ROOT, text=True)
    compare_runs(commands, [Path(name).stem for name in shipped.split()], scratch)
    row("A day of a study of real-a", release, "Now", "Ratio")
    for policy in ("fcfs", "passenger-priority"):
        old, new = days_of_a_study(commands, policy)
        row(policy, f"{old * 1000:.1f} ms", f"{new * 1000:.1f} ms", f"{new / old:.2f}")
