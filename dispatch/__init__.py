"""Simulate a railway under rules written as text, and ask why any train was held.

These names are the whole public API. Everything under the subpackages may change.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from dispatch.language.policy import Policy
from dispatch.model.errors import InputError

if TYPE_CHECKING:
    from dispatch.audit.records import Run
    from dispatch.audit.why import Explanation
    from dispatch.formats.line_folder import LineFolder

__all__ = ["InputError", "explain", "load_line", "load_policy", "simulate"]


def load_line(line: str | Path, *, timetable: str | Path | None = None) -> "LineFolder":
    """Read a line folder, or a shipped line by name, with its own timetable or another."""
    from dispatch.formats import line_folder

    return line_folder.load_line(line, timetable)


def load_policy(rules: str | Path, line: "LineFolder | None" = None) -> "Policy":
    """Read and check a rule file, or a shipped policy by name. Give the line if it reads the timetable's columns."""
    from dispatch.formats import policy_file

    return line.policy(rules) if line else policy_file.load_policy(rules)


def simulate(
    line: "LineFolder",
    policy: "Policy | None" = None,
    *,
    disturb: str | Path | Sequence[str | Path] = (),
    seed: int = 0,
    strict: bool = False,
) -> "Run":
    """Run the line under the policy, or else its own, with any disturbance files."""
    from dispatch.audit import recording
    from dispatch.language.checking.statements import recheck

    checked = recheck(policy, line.facts) if policy else line.policy()
    files = [disturb] if isinstance(disturb, str | Path) else disturb
    return recording.simulate(line.scenario(checked, files, seed, strict))


def explain(run: "Run", train: str, *, at: str | None = None) -> "Explanation":
    """Why the train waited, everywhere or `at` one station or time. `str()` of the answer is for people."""
    from dispatch.audit import explain

    return explain.explain(run, train, at)
