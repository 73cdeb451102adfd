from typing import Annotated

from typer import Option

from dispatch.cli.common import Json, Line, print_json


def routes(
    line: Line,
    at: Annotated[str | None, Option(metavar="STATION", help="Only this station.")] = None,
    as_json: Json = False,
) -> None:
    """Print the routes through each station's throat, and which are hostile to which."""
    from dispatch.formats.line_folder import load_line
    from dispatch.model.errors import InputError, Problem, suggest
    from dispatch.report.terminal import say, show_table

    model = load_line(line).line
    if at and model.find(at) is None:
        raise InputError(Problem(f'there is no station "{at}"', help=suggest(at, model.names)))
    found = {
        station.name: (model.routes(number), station.throat.table(model.routes(number)))
        for number, station in enumerate(model.stations)
        if station.throat and (not at or model.find(at) == number)
    }
    if as_json:
        print_json(
            {
                name: {"routes": [r._asdict() for r in listed], "hostility": table}
                for name, (listed, table) in found.items()
            }
        )
        return
    for name, (listed, table) in found.items():
        rows = (
            [number, route.name, ", ".join(route.elements), " ".join(f"{'x' if mark else '.':>2}" for mark in marks)]
            for number, (route, marks) in enumerate(zip(listed, table, strict=True), 1)
        )
        show_table(["", f"Route at {name}", "Over", " ".join(f"{n + 1:>2}" for n in range(len(listed)))], rows, words=3)
    say(
        "\nx marks routes that cannot be set together."
        if found
        else f"No throat is declared {f'at {at}' if at else 'on this line'}."
    )
