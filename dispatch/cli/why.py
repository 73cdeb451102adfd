from dataclasses import asdict
from typing import Annotated

from typer import Argument, Option

from dispatch.cli.common import Json, RunFolder, print_json


def why(
    run: RunFolder,
    train: Annotated[str, Argument(metavar="TRAIN", help="The train.")],
    at: Annotated[str | None, Option(metavar="STATION_OR_TIME", help="Only there, or only then.")] = None,
    as_json: Json = False,
) -> None:
    """Say why a train waited, back to the first cause."""
    from dispatch.audit.explain import explain
    from dispatch.formats.run_folder import load_run
    from dispatch.report.terminal import say

    explanation = explain(load_run(run), train, at)
    if as_json:
        print_json(asdict(explanation))
    else:
        say(explanation)
