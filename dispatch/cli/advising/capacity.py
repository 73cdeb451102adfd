from typing import Annotated

from typer import Exit, Option

from dispatch.cli.common import Coarse, Disturb, Json, Line, Rules, Timetable, parsed, print_json, progress_bar


def capacity(
    line: Line,
    rules: Rules = None,
    timetable: Timetable = None,
    disturb: Disturb = None,
    category: Annotated[
        str | None, Option(metavar="NAME", help="Of the extra trains. Default: the lowest in rank.")
    ] = None,
    limit: Annotated[str, Option(metavar="DURATION", help="The most delay that they may suffer or cause.")] = "10 min",
    coarse: Coarse = False,
    as_json: Json = False,
) -> None:
    """Say how full the line is, where, and how many more trains fit."""
    from dispatch.analysis.capacity import figures as analysis
    from dispatch.formats.line_folder import load_line
    from dispatch.formats.policy_file import shipped_policies
    from dispatch.model.errors import InputError, Problem, suggest
    from dispatch.model.fields import name_key
    from dispatch.model.units import parse_duration
    from dispatch.report.views.capacity import show_capacity

    seconds = parsed("--limit", limit, parse_duration)
    folder = load_line(line, timetable)
    known = folder.facts.names["category"]
    if category and name_key(category) not in known:
        raise InputError(Problem(f'there is no category "{category}"', help=suggest(category, known.values())))
    categories = [
        folder.line.category(name)
        for name in ([category] if category else sorted({t.category for t in folder.timetable.trains}))
    ]
    scenario = folder.scenario(folder.policy(rules), disturb or (), coarse=coarse)
    plain = folder.scenario(folder.policy(shipped_policies()["fcfs"]), coarse=coarse)
    differs = disturb or scenario.policy.source != plain.policy.source
    with progress_bar("Adding trains") as progress:
        lowest = min(categories, key=lambda one: one.rank or 0).name
        figures = analysis.capacity(scenario, plain if differs else None, lowest, seconds, progress)
    if as_json:
        print_json(figures)
    else:
        show_capacity(figures)
    raise Exit(1 if figures["stranded"] else 0)
