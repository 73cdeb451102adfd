import shlex
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from dispatch.cli.common import Json, Line, Rules, print_json, progress_bar


def verify(
    line: Line,
    rules: Rules = None,
    trains: Annotated[int, Option(metavar="N", min=1, max=12, help="The most trains to consider.")] = 4,
    seconds: Annotated[float, Option(metavar="N", min=0, help="Give up after this long.")] = 300,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write a line folder that shows the standstill.")] = None,
    as_json: Json = False,
) -> None:
    """Prove that a policy cannot bring trains to a standstill, or show the smallest one."""
    from dispatch.analysis.verify import search as analysis
    from dispatch.formats.line_folder import load_line
    from dispatch.formats.output import check_writable, write_folder
    from dispatch.formats.run_folder import rule_files
    from dispatch.formats.writing import timetable_text
    from dispatch.report.terminal import say
    from dispatch.report.views.verify import verdict_data, verdict_text

    if out:
        check_writable(out)
    folder = load_line(line)
    scenario = folder.scenario(folder.policy(rules))
    with progress_bar("Verifying") as progress:
        verdict = analysis.verify(scenario, trains, seconds, progress)
    closing = ""
    if out and verdict.witness:
        timetable = timetable_text(verdict.witness.scenario.timetable)
        write_folder(
            out, {"line.toml": folder.files["line.toml"], "timetable.csv": timetable, **rule_files(scenario.policy)}
        )
        closing = f"\n\nSee it happen: dispatch run {shlex.quote(str(out))} --strict"
    if as_json:
        print_json(verdict_data(verdict))
    else:
        say(verdict_text(verdict) + closing)
    raise Exit(0 if verdict.result == "clear" else 1)
