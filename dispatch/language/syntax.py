"""A rule file as parsed: its text, and a tree of nodes that each know where they were written."""

from dataclasses import dataclass
from typing import NamedTuple

from dispatch.model.errors import Problem


@dataclass(frozen=True)
class Source:
    """`file` is the name shown to the user. Two sources with one `identity` are the same file."""

    file: str
    text: str
    identity: str = ""


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def one_line(self) -> str:
        """Its text, to be quoted in a message."""
        return " ".join(self.text.split())

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    def problem(self, message: str, help: str = "", warning: bool = False) -> Problem:
        text = self.source.text
        line_start = text.rfind("\n", 0, self.start) + 1
        quote = text[line_start:].partition("\n")[0].rstrip()
        column = self.start - line_start + 1
        width = max(1, min(self.end - self.start, len(quote) - column + 1))
        return Problem(message, self.source.file, self.line, column, width, quote, help, warning)


@dataclass(frozen=True, eq=False)
class Node:
    """`kind` is the name of its production in the grammar, and `word` the text of its tokens."""

    kind: str
    span: Span
    parts: tuple["Node", ...] = ()
    word: str = ""

    def all(self, kind: str) -> list["Node"]:
        return [part for part in self.parts if part.kind == kind]

    def first(self, kind: str) -> "Node | None":
        return next(iter(self.all(kind)), None)


def quoted(text: str) -> str:
    """Any text as a literal of the rule language."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
