"""Templates and the files that go into them. Everything is escaped unless it is marked as ours."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from dispatch.model.units import clock, duration, plural

ASSETS = Path(__file__).parent / "assets"


@cache
def _environment() -> Environment:
    pages = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(clock=clock, duration=duration, plural=plural)
    pages.globals["asset"] = lambda name: Markup((ASSETS / name).read_text(encoding="utf-8"))
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return pages


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)
