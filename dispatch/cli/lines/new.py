import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dispatch.cli.common import Json, print_json


def new(
    folder: Annotated[Path, Argument(metavar="FOLDER", help="The folder to make.")],
    model: Annotated[str, Option("--from", metavar="LINE", help="The shipped line to copy.")] = "starter",
    as_json: Json = False,
) -> None:
    """Make a line and a policy to start from."""
    from dispatch.formats.line_folder import shipped_lines
    from dispatch.formats.output import write_folder
    from dispatch.model.errors import InputError, Problem, suggest
    from dispatch.report.terminal import say

    if model not in shipped_lines():
        raise InputError(Problem(f'there is no shipped line "{model}"', help=suggest(model, shipped_lines())))
    files = {path.name: path.read_bytes() for path in sorted(shipped_lines()[model].iterdir())}
    write_folder(folder, files)
    if as_json:
        print_json({"folder": str(folder), "files": list(files)})
    else:
        say(f"Made {folder} with {', '.join(files)}. Its line and trains are invented: put in your own.")
        say(f"Run it: dispatch run {shlex.quote(str(folder))} --out day")
