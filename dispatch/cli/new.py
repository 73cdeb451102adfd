import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument

from dispatch.cli.common import Json, print_json


def new(folder: Annotated[Path, Argument(metavar="FOLDER", help="The folder to make.")], as_json: Json = False) -> None:
    """Make a small line and a policy to start from."""
    from dispatch.formats.output import write_folder
    from dispatch.model.shipped import shipped_folder
    from dispatch.report.terminal import say

    files = {path.name: path.read_bytes() for path in sorted((shipped_folder("stations") / "starter").iterdir())}
    write_folder(folder, files)
    if as_json:
        print_json({"folder": str(folder), "files": list(files)})
    else:
        say(f"Made {folder} with {', '.join(files)}. Its line and trains are invented: put in your own.")
        say(f"Run it: dispatch run {shlex.quote(str(folder))} --out day")
