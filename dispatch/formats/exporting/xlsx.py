"""The simulated timetable and its holds as a workbook."""

import io
from collections.abc import Iterable
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from dispatch.audit.records import Hold, Movement, Run
from dispatch.formats.run_folder import TIME_COLUMNS
from dispatch.model.errors import InputError, Problem
from dispatch.model.units import DAY

MOST_ROWS = 1_048_575


def workbook(run: Run) -> bytes:
    rows = [(row.train, run.categories[row.train], *row[1:]) for train in run.movements.values() for row in train]
    if max(len(rows), len(run.holds)) > MOST_ROWS:
        raise InputError(Problem(f"a sheet holds at most {MOST_ROWS:,} rows", help="use the run's movements.csv"))
    book = Workbook(write_only=True)
    _add_sheet(book, "timetable", ("train", "category", *Movement._fields[1:]), rows)
    _add_sheet(book, "holds", Hold._fields, run.holds)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _add_sheet(book: Workbook, title: str, header: tuple[str, ...], rows: Iterable[tuple[Any, ...]]) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for column, name in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(column)].width = max(
            len(name) + 3, 24 if name in ("station", "place", "rule") else 11
        )

    def cell(name: str, value: Any) -> Any:
        if value is None or value == "":
            return None
        if name in TIME_COLUMNS:
            made = WriteOnlyCell(sheet, value / DAY)
            made.number_format = "[hh]:mm:ss"
        elif isinstance(value, str):
            made = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
            # Otherwise text that starts with "=" would be stored as a formula.
            made.data_type, made.number_format = "s", "@"
        else:
            return value
        return made

    titles = [cell("", name) for name in header]
    for one in titles:
        one.font = Font(bold=True)
    sheet.append(titles)
    for row in rows:
        sheet.append([cell(name, value) for name, value in zip(header, row, strict=True)])
