"""A study's folder, and the journal from which an interrupted study goes on."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

from dispatch.analysis.study.alternatives import Study
from dispatch.analysis.study.outcome import Outcome
from dispatch.analysis.study.workers import Day
from dispatch.formats.cells.tables import as_text, csv_text
from dispatch.formats.output import JOURNAL
from dispatch.formats.run_folder import input_files
from dispatch.model.errors import Problem, warn

_FIGURES = Outcome._fields[:-2]


class Journal:
    """A line of JSON for each day done, after a first line that says which study it is of."""

    def __init__(self, folder: Path, study: Study) -> None:
        self.path, self.study = folder / JOURNAL, study
        inputs = [(one.line, one.rules, input_files(one.scenario)) for one in study.alternatives]
        self.heading = (
            hashlib.sha256(repr((Outcome._fields, study.seeds.start, inputs)).encode()).hexdigest().encode() + b"\n"
        )

    def resume(self) -> None:
        """Add the days already done to the study, and drop a last line that was cut short."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("a+b") as file:
            file.seek(0)
            if (heading := file.readline()) != self.heading:
                if heading:
                    warn(
                        Problem(
                            "the unfinished study here had other inputs, so this one starts afresh",
                            str(self.path.parent),
                        )
                    )
                file.truncate(0)
                file.write(self.heading)
                return
            kept = file.tell()
            while self.study.done < len(self.study.seeds) and (day := _day(file.readline())):
                self.study.add(day)
                kept = file.tell()
            file.truncate(kept)

    def recording(self, days: Iterator[Day]) -> Iterator[Day]:
        with self.path.open("a", encoding="ascii", buffering=1) as file:
            for day in days:
                file.write(json.dumps(day) + "\n")
                yield day

    def runs_csv(self) -> Iterator[str]:
        yield csv_text(("run", "seed", "line", "rules", *_FIGURES), ())
        with self.path.open("rb") as file:
            file.readline()
            for number, (seed, line) in enumerate(zip(self.study.seeds, file, strict=False), 1):
                pairs = zip(self.study.alternatives, _day(line) or (), strict=True)
                yield csv_text(
                    (), ((number, seed, as_text(one.line), as_text(one.rules), *day[:-2]) for one, day in pairs)
                )


def _day(line: bytes) -> Day | None:
    try:
        return [Outcome(*figures) for figures in json.loads(line)] if line.endswith(b"\n") else None
    except (ValueError, TypeError):
        return None
