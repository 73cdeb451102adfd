"""What the pydantic models share: strictness, field types, and faults that know their place in the file."""

import datetime
import unicodedata
from collections.abc import Iterator
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from dispatch.model.units import parse_clock, parse_duration

KeyPath = tuple[str | int, ...]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, populate_by_name=True, defer_build=True)


class Fault(NamedTuple):
    """A mistake between fields. The reader turns `path` into a line number."""

    path: KeyPath
    message: str
    help: str = ""

    def under(self, *keys: str | int) -> "Fault":
        return self._replace(path=(*keys, *self.path))


class Faults(ValueError):
    def __init__(self, faults: list[Fault]) -> None:
        super().__init__("; ".join(fault.message for fault in faults))
        self.faults = faults


def name_key(name: str) -> str:
    """Names that differ only in case, spacing or Unicode form are the same name."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def repeats(names: list[str]) -> Iterator[int]:
    """The places of names that came before."""
    seen = set()
    for place, name in enumerate(names):
        if name_key(name) in seen:
            yield place
        seen.add(name_key(name))


def _text(value: object) -> object:
    return str(value) if type(value) is int else value


def _name(text: str) -> str:
    if not text.strip():
        raise ValueError("a name cannot be empty")
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _duration(value: object) -> int:
    return parse_duration(str(value))


def _time(value: object) -> int:
    return parse_clock(value.strftime("%H:%M:%S") if isinstance(value, datetime.time) else str(value))


def _format(version: int) -> int:
    if version != 1:
        raise ValueError(f"this file has format {version}, but this release of dispatch reads format 1")
    return version


Name = Annotated[str, BeforeValidator(_text), AfterValidator(_name)]
Duration = Annotated[int, BeforeValidator(_duration)]
Time = Annotated[int, BeforeValidator(_time)]
Positive = Annotated[float, Field(ge=0.001, le=1e6, strict=True)]
Format = Annotated[int, AfterValidator(_format)]
