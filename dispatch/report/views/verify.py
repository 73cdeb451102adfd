"""What `verify` found, in words and as a small diagram."""

from typing import Any

from dispatch.analysis.verify.search import Verdict
from dispatch.audit.records import Run
from dispatch.model.units import plural
from dispatch.report.views.run import wait_line


def verdict_data(verdict: Verdict) -> dict[str, Any]:
    figures = {key: value for key, value in vars(verdict).items() if key != "witness"}
    return {**figures, "standstill": verdict.witness.summary["stopped"] if verdict.witness else None}


def verdict_text(verdict: Verdict) -> str:
    effort = f"{plural(verdict.states, 'state')} in {verdict.seconds:g} s"
    if verdict.witness:
        run = verdict.witness
        stop, policy = run.summary["stopped"], run.scenario.policy
        rules = [policy.rule(name) for name in stop["rules"]]
        others = sorted(run.movements.keys() - {wait["train"] for wait in stop["waits"]})
        return "\n".join(
            [
                f"Standstill with {plural(run.summary['trains'], 'train')} ({effort}).\n",
                *_diagram(run),
                "",
                *map(wait_line, stop["waits"]),
                *([f"    {', '.join(others)} ran before, or stood elsewhere."] if others else []),
                "",
                *(
                    f"{rule.keyword} {rule.name} ({rule.origin})"
                    + (f'\n    "{rule.sentence}"' if rule.sentence else "")
                    for rule in rules
                ),
            ]
        )
    if verdict.result == "undecided":
        cleared = f"\nThere is none with up to {plural(verdict.cleared, 'train')}." if verdict.cleared else ""
        return f"Undecided, and no proof: {verdict.doubt} ({effort}).{cleared}"
    reason = (
        "" if verdict.lasting_rules else "\nNo rule can hold a train for good, so that is true of any number of trains."
    )
    return f"No standstill is possible with up to {plural(verdict.trains, 'train')} ({effort}).{reason}"


def _diagram(run: Run) -> list[str]:
    line, calls = run.scenario.line, {train.name: train.calls for train in run.scenario.timetable.trains}
    standing: dict[int, list[str]] = {}
    for train in dict.fromkeys(wait["train"] for wait in run.summary["stopped"]["waits"]):
        rows = run.movements[train]
        here, ahead = (line.number(call.station) for call in calls[train][max(0, len(rows) - 1) :][:2])
        state = "waiting to start, " if not rows else "just beyond, " if rows[-1].departure is not None else ""
        arrow = "v" if ahead > here else "^"
        standing.setdefault(here, []).append(
            f"{arrow} {train} ({state}{run.categories[train]} for {calls[train][-1].station})"
        )
    shown = range(max(0, min(standing) - 1), min(len(line.names), max(standing) + 2))
    width = max(len(line.names[number]) for number in shown)
    rows_drawn: list[str] = []
    for number in shown:
        tracks = line.stations[number].tracks
        sign = "|...|" if tracks is None else "|" * min(5, len(tracks))
        if rows_drawn:
            rows_drawn.append(f"    {'':>{width}}  " + ("|" if number - 1 in line.topology.neighbours[number] else ""))
        rows_drawn.append(f"    {line.names[number]:>{width}}  {sign:<6}{', '.join(standing.get(number, []))}".rstrip())
    return rows_drawn
