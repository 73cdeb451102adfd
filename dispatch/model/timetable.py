"""The trains that are meant to run."""

from typing import NamedTuple

from dispatch.model.fields import Model


class Call(NamedTuple):
    """One row of the timetable. `run` is the least time from the call before, `dwell` the least stop."""

    station: str
    arrival: int | None = None
    departure: int | None = None
    run: int | None = None
    dwell: int | None = None
    row: int = 0


class Train(Model):
    """Calls are in running order, their stations spelt as in the line. `follows` is the train whose stock it uses.

    `attributes` has the first value in each of the user's own columns, and `attributes_at` any others, by station.
    """

    name: str
    category: str = "passenger"
    length: float | None = None
    follows: str | None = None
    attributes: dict[str, str] = {}  # noqa: RUF012
    attributes_at: dict[str, dict[str, str]] = {}  # noqa: RUF012
    calls: tuple[Call, ...]


class Timetable(Model):
    """`file` is for error messages."""

    trains: tuple[Train, ...]
    file: str = "timetable.csv"
