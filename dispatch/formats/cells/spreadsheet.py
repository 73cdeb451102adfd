"""The cells of an xlsx workbook as the text that a person sees in them."""

import datetime
import io
import re
import unicodedata
import warnings
from collections.abc import Iterator
from typing import Any

import openpyxl

from dispatch.formats.cells.archives import open_zip
from dispatch.formats.cells.limits import UNPACKED_SPREADSHEET_BYTES
from dispatch.model.errors import InputError, Problem, warn
from dispatch.model.units import clock

# A time cell of 24:00 or more comes back as a moment just after the spreadsheet's epoch.
_EPOCHS = (datetime.datetime(1899, 12, 31), datetime.datetime(1904, 1, 1))


def sheet_rows(data: bytes, file: str) -> Iterator[tuple[int, list[str]]]:
    """The rows of the sheet called "timetable", or else of the first visible sheet that holds a table."""
    open_zip(data, file, UNPACKED_SPREADSHEET_BYTES)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        visible: list[Any] = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in visible:
            sheet.reset_dimensions()
        tables = [sheet for sheet in visible if _holds_a_table(sheet)]
        named = [sheet for sheet in tables if sheet.title.strip().lower() == "timetable"]
        if not named and len(tables) > 1:
            help = 'name another sheet "timetable" to have it read'
            warn(Problem(f'only the sheet "{tables[0].title}" was read', file, help=help))
        for sheet in (named or tables)[:1]:
            for number, cells in enumerate(sheet.iter_rows(), 1):
                yield number, [_text(cell) for cell in cells]
    except Exception as error:  # openpyxl raises whatever its parsers do
        raise InputError(Problem(f"this is not a readable xlsx workbook ({type(error).__name__})", file)) from None


def _holds_a_table(sheet: Any) -> bool:
    return any(sum(value is not None for value in row) > 1 for row in sheet.iter_rows(max_row=60, values_only=True))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        for epoch in _EPOCHS:
            if abs((value - epoch).days) < 59:
                return clock(round((value - epoch).total_seconds()))
        return (value + datetime.timedelta(milliseconds=500)).strftime("%Y-%m-%d %H:%M:%S")
    if isinstance(value, datetime.time):
        return clock(value.hour * 3600 + value.minute * 60 + value.second + round(value.microsecond / 1e6))
    if isinstance(value, datetime.timedelta):
        return clock(round(value.total_seconds()))
    if isinstance(value, int | float) and not isinstance(value, bool):
        # 7 shown as 007 stays 007, and 8.1 shown as 08.10 stays that.
        if padded := re.fullmatch(r"(0+)(?:\.(0+))?", cell.number_format or ""):
            shown = f"{value:0{len(padded[0])}.{len(padded[2] or '')}f}"
            if float(shown) == value:
                return shown
        return f"{value:.15g}"
    return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()
