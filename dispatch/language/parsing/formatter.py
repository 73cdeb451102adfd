"""One layout for rule files. Only the space between tokens changes, and the spelling of quotes, dashes and amounts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lark import Token

from dispatch.language.parsing.parser import parse, tokens_of
from dispatch.language.syntax import Node, Source, quoted
from dispatch.model.errors import InputError

WIDTH = 120
INDENT = "    "

_BLOCKS = ("rule", "connection", "route", "score", "example")
_CLAUSES = (
    *("hold", "when", "unless", "limit", "link", "change", "send", "criterion"),
    *("on", "moment", "placed", "held", "not_held", "first", "before", "sent"),
)
_FUNCTIONS = ("NAME", "MIN", "MAX", "COUNT")
_BREAKS_BEFORE = ("and", "or", "then", "else", "points")


@dataclass
class _Line:
    """Each of `words` has the space that goes before it."""

    depth: int
    words: list[str] = field(default_factory=list)
    comment: str = ""

    def texts(self) -> Iterator[str]:
        pieces: list[str] = []
        for word in self.words:
            if not pieces or (word.startswith(" ") and word.strip() in _BREAKS_BEFORE):
                pieces.append("")
            pieces[-1] += word
        text = INDENT * self.depth + "".join(pieces[:1]).lstrip()
        for piece in pieces[1:]:
            if len(text + piece) > WIDTH or (piece.startswith(" points") and len(text + "".join(pieces[1:])) > WIDTH):
                yield text
                text = INDENT * min(2, self.depth + 1) + piece.lstrip()
            else:
                text += piece
        yield (text + ("  " if self.words else "") + self.comment).rstrip()


def formatted(source: Source) -> str:
    statements, problems = parse(source)
    if problems:
        raise InputError(*problems)
    lines: list[_Line] = []
    end, previous = 0, ""
    for statement in statements:
        nodes = list(_all_nodes(statement))
        clauses = {part.span.start for part in statement.parts if part.kind in _CLAUSES and statement.kind in _BLOCKS}
        texts = {node.span.start: quoted(node.word) for node in nodes if node.kind == "text"}
        signs = {node.span.start for node in nodes if node.kind == "negative"}
        glued, before = False, ""
        for token in tokens_of(statement):
            start = statement.span.start + (token.start_pos or 0)
            gap, end = source.text[end:start], start + len(token)
            if start == statement.span.start:
                _between_statements(lines, gap, statement.kind in _BLOCKS or statement.kind != previous)
                lines.append(_Line(0))
            elif start in clauses or "#" in gap:
                depth = 1 if start in clauses or statement.kind not in _BLOCKS else 2
                _comments(lines, gap, depth)
                lines.append(_Line(depth))
            call = token == "(" and before in _FUNCTIONS
            space = "" if glued or call or token in (",", ")", "]", ":", ".") else " "
            lines[-1].words.append(space + texts.get(start, _spelling(token)))
            glued = token in ("(", "[", ".") or start in signs
            before = token.type
        previous = statement.kind
    _between_statements(lines, source.text[end:], True)
    return "\n".join(text for line in lines for text in line.texts()).strip("\n") + "\n"


def _all_nodes(node: Node) -> Iterator[Node]:
    yield node
    for part in node.parts:
        yield from _all_nodes(part)


def _spelling(token: Token) -> str:
    if token.type == "QUANTITY":
        return " ".join(re.findall(r"[0-9.]+|[a-z/]+", token))
    if token.type == "_AT_MOST":
        return "at most"
    return "-" if token.type == "_MINUS" else str(token)


def _comments(lines: list[_Line], gap: str, depth: int) -> None:
    first, *rest = gap.split("\n")
    lines[-1].comment = _comment_in(first)
    lines += [_Line(depth, comment=comment) for comment in map(_comment_in, rest) if comment]


def _between_statements(lines: list[_Line], gap: str, apart: bool) -> None:
    """A blank line after a comment is kept, as it says that the comment is not about what follows."""
    rows = gap.split("\n")
    if lines:
        lines[-1].comment = _comment_in(rows.pop(0))
    comments = "\n".join(_comment_in(row) for row in rows).lstrip("\n")
    if apart or "\n\n" in comments:
        lines.append(_Line(0))
    lines += [
        _Line(0, comment=row) for row in re.sub(r"\n{3,}", "\n\n", comments).removesuffix("\n").split("\n") if comments
    ]


def _comment_in(row: str) -> str:
    return row[row.index("#") :].rstrip() if "#" in row else ""
