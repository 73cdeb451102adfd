"""The trains that are meant to run."""

import re
from collections.abc import Container
from typing import NamedTuple

from dispatch.model.fields import Model


class Call(NamedTuple):
    """One row of the timetable. `run` is the least time from the call before, `dwell` the least stop.

    `cells` has what the row gives in the user's own columns, as pairs of column and text.
    """

    station: str
    arrival: int | None = None
    departure: int | None = None
    run: int | None = None
    dwell: int | None = None
    row: int = 0
    cells: tuple[tuple[str, str], ...] = ()


class Train(Model):
    """Calls are in running order, their stations spelt as in the line. `follows` is the train whose stock it uses.

    `attributes` has values of the user's own columns that hold for every call.
    """

    name: str
    category: str = "passenger"
    length: float | None = None
    follows: str | None = None
    attributes: dict[str, str] = {}  # noqa: RUF012
    calls: tuple[Call, ...]


class Timetable(Model):
    """`file` is for error messages. `columns` are the user's own, blank ones too."""

    trains: tuple[Train, ...]
    file: str = "timetable.csv"
    columns: tuple[str, ...] = ()


def trains_named(text: str, known: Container[str]) -> list[str]:
    """In a cell that has one name, or several with commas or semicolons between them."""
    if text in known:
        return [text]
    return [name.strip() for name in re.split("[,;]", text) if name.strip()]
