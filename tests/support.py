"""Build lines, timetables and policies from a few lines of text."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest
from typer.testing import CliRunner

from dispatch.audit.recording import simulate
from dispatch.cli.app import app
from dispatch.formats.line_folder import LineFolder
from dispatch.formats.policy_file import resolve
from dispatch.formats.timetable_file import parse_timetable
from dispatch.formats.toml_file import parse_toml
from dispatch.language.checking.statements import check_policy
from dispatch.language.line_facts import NO_LINE
from dispatch.language.syntax import Source
from dispatch.model.disturbances import Disturbances
from dispatch.model.errors import InputError
from dispatch.model.line import Line
from dispatch.model.units import clock

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the folder ../shared, with other people's data, is absent"
)

FCFS = 'use "fcfs"'


def stations(top="", more="", **tracks):
    """line.toml for stations 10 km apart. Give each a number of tracks, "*" for unlimited, or a list of lengths.

    A pair gives the tracks and more lines for that station.
    """
    text = dedent(top) + "\n"
    for place, (name, spec) in enumerate(tracks.items()):
        spec, extra = spec if isinstance(spec, tuple) else (spec, "")
        if isinstance(spec, list):
            spec = "[" + ", ".join(f'{{ name = "{n}", length = {length} }}' for n, length in enumerate(spec, 1)) + "]"
        spec = '"unlimited"' if spec == "*" else spec
        text += f'[[station]]\nname = "{name}"\nkm = {10 * place}\ntracks = {spec}\n{dedent(extra)}\n'
    return text + dedent(more)


def trains(*specs, run="10 min"):
    """timetable.csv from lines like "F1 freight 08:00 A B C length=600". Every section takes `run`."""
    rows = ["train,category,station,departure,run,dwell,length,follows"]
    for spec in specs:
        name, category, start, *words = spec.split()
        more = dict(word.split("=") for word in words if "=" in word)
        for place, station in enumerate(word for word in words if "=" not in word):
            station, _, dwell = station.partition("+")
            cells = ("" if place else start, more.get("run", run) if place else "", dwell or "0s")
            rows.append(",".join([name, category, station, *cells, more.get("length", ""), more.get("follows", "")]))
    return "\n".join(rows) + "\n"


def folder_of(line, timetable):
    model = parse_toml(line, "line.toml", Line)
    table = dedent(timetable).lstrip().encode()
    files = {"line.toml": line.encode(), "timetable.csv": table}
    return LineFolder(Path("unsaved"), model, parse_timetable(table, "timetable.csv", model), files)


def policy_of(text, facts=NO_LINE):
    return check_policy(Source("test.rules", dedent(text).lstrip("\n"), "/nowhere/test.rules"), resolve, facts)


def scenario_of(line, timetable, rules=FCFS, disturb="", **settings):
    folder = folder_of(line, timetable)
    scenario = folder.scenario(policy_of(rules, folder.facts), **settings)
    return scenario.but(disturbances=folder.entries(dedent(disturb), "disturb.toml", Disturbances))


def run_of(*arguments, **settings):
    return simulate(scenario_of(*arguments, **settings))


def delay(train, station, duration):
    return f'[[delay]]\ntrain = "{train}"\nstation = "{station}"\nduration = "{duration}"\n'


def short(time):
    return clock(time).removesuffix(":00")


def times(run, train):
    """Like "A 08:00, B 08:10-08:12, C 08:22"."""
    return ", ".join(
        f"{row.station} {short(row.arrival)}"
        + ("-" if row.departure is None else f"-{short(row.departure)}" if row.departure > row.arrival else "")
        for row in run.movements[train]
    )


def holds(run, train):
    """Like ["B 08:10-08:12 rule quiet P1"]."""
    return [
        " ".join(
            filter(None, (hold.place, f"{short(hold.start)}-{short(hold.end)}", hold.cause, hold.rule, hold.blocked_by))
        )
        for hold in run.holds_by_train.get(train, [])
    ]


def problems(function, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        function(*arguments, **keywords)
    return list(caught.value.problems)


def marked(problem):
    """The text above the carets."""
    return problem.quote[problem.column - 1 :][: problem.width]


def write_line(folder, line, timetable, rules=None):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "line.toml").write_text(line, encoding="utf-8")
    (folder / "timetable.csv").write_text(dedent(timetable).lstrip(), encoding="utf-8")
    if rules is not None:
        (folder / "policy.rules").write_text(dedent(rules).lstrip("\n"), encoding="utf-8")
    return folder


def command(*arguments, code=0):
    result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def shared_tool(name, *arguments):
    tool = [sys.executable, "-B", SHARED / "tools" / name, *arguments]
    result = subprocess.run(tool, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout
