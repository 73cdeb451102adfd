"""The one way to report bad input: problems that say where, what and how to mend."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches

MOST_SHOWN = 50
WIDEST_QUOTE = 160


@dataclass(frozen=True)
class Problem:
    """`line` and `column` count from 1, and are 0 where unknown. `quote` is the text of that line."""

    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    width: int = 0
    quote: str = ""
    help: str = ""
    warning: bool = False

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        lines = [f"{where}{': ' if where else ''}{'warning' if self.warning else 'error'}: {self.message}"]
        if self.quote:
            skipped = max(0, self.column - WIDEST_QUOTE // 2) if len(self.quote) > WIDEST_QUOTE else 0
            lines.append("    " + self.quote[skipped : skipped + WIDEST_QUOTE].replace("\t", " "))
            if self.column:
                lines.append(" " * (3 + self.column - skipped) + "^" * min(max(1, self.width), WIDEST_QUOTE // 2))
        if self.help:
            lines.append(f"    help: {self.help}")
        return "\n".join(lines)


class InputError(Exception):
    """Something that the user gave is wrong. `problems` holds all that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        shown = [str(problem) for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            shown.append(f"... and {len(self.problems) - MOST_SHOWN} more")
        return "\n".join(shown)


class InputWarning(UserWarning):
    """Something was read, but the user should look at it. Its one argument is a Problem."""


def warn(problem: Problem) -> None:
    warnings.warn(InputWarning(replace(problem, warning=True)), stacklevel=2)


def suggest(wrong: str, known: Iterable[str]) -> str:
    """Help for a name that does not exist: the nearest one, else a few that do."""
    by_lower = {name.lower(): name for name in sorted(known)}
    if close := get_close_matches(wrong.lower(), by_lower, n=1):
        return f'did you mean "{by_lower[close[0]]}"?'
    names = list(by_lower.values())
    return f"choose from {', '.join(names[:12])}{', ...' if len(names) > 12 else ''}" if names else ""
