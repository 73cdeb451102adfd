"""DISPLIB's problem and solution files."""

import json
from collections.abc import Iterable
from pathlib import Path

from pydantic import ValidationError

from dispatch.formats.cells.text import decode, read_bytes
from dispatch.formats.toml_file import faults_in
from dispatch.model import displib
from dispatch.model.errors import InputError, Problem


def load_problem(path: Path) -> displib.Problem:
    try:
        return displib.Problem.model_validate(json.loads(decode(read_bytes(path), str(path))))
    except ValidationError as error:
        faults = faults_in(error, displib.Problem)
        raise InputError(
            *(
                Problem(f"{'.'.join(map(str, fault.path)) or 'the file'}: {fault.message}", str(path))
                for fault in faults
            )
        ) from None
    except (ValueError, RecursionError) as error:
        help = "give a line folder, or a DISPLIB problem"
        raise InputError(
            Problem(
                f"this is not JSON: {getattr(error, 'msg', 'too deep')}",
                str(path),
                getattr(error, "lineno", 0),
                help=help,
            )
        ) from None


def solution_text(objective: int, events: Iterable[tuple[int, int, int]]) -> str:
    listed = [{"time": time, "train": train, "operation": operation} for time, train, operation in events]
    return json.dumps({"objective_value": objective, "events": listed}) + "\n"
