from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from dispatch.cli.common import Disturb, Json, Line, Seed, Timetable, print_json, progress_bar

if TYPE_CHECKING:
    from dispatch.audit.records import Run


def compare(
    line: Line,
    rules: Annotated[list[str], Option(metavar="RULES", help="Give two or more. The first is the yardstick.")],
    timetable: Timetable = None,
    disturb: Disturb = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Run policies side by side: where they part, and who gains and loses."""
    from dispatch.audit.recording import simulate
    from dispatch.formats.line_folder import load_line
    from dispatch.model.errors import InputError, Problem
    from dispatch.report.views.compare import show_comparison

    if len(rules) < 2:
        raise InputError(Problem("there is only one policy to compare", help="give --rules twice or more"))
    folder = load_line(line, timetable)
    policies = [folder.policy(name) for name in rules]
    scenario = folder.scenario(policies[0], disturb or (), seed)
    with progress_bar("Simulating") as progress:
        runs = [simulate(scenario.but(policy=policy), progress) for policy in policies]
    if as_json:
        print_json({"policies": [_entry(name, run, runs[0]) for name, run in zip(rules, runs, strict=True)]})
    else:
        show_comparison(rules, runs)


def _entry(name: str, run: "Run", yardstick: "Run") -> dict[str, Any]:
    from dispatch.analysis.compare.first_parting import first_parting
    from dispatch.audit.what_if import delay_changes

    parting = first_parting(yardstick, run)
    first = parting and {**parting._asdict(), "reasons": [asdict(reason) for reason in parting.reasons]}
    return {"rules": name, "summary": run.summary, "first_parting": first, "changes": delay_changes(yardstick, run)}
