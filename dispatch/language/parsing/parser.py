"""Text to nodes. Each statement is parsed alone, so that one slip does not hide the next."""

import re
import unicodedata
from functools import cache
from itertools import pairwise
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from dispatch.language.parsing.slips import LIKELY_SLIPS, SURE_SLIPS, help_for
from dispatch.language.syntax import Node, Source, Span
from dispatch.model.errors import Problem, suggest
from dispatch.model.shipped import shipped_folder

DEEPEST = 100
STATEMENTS = ("policy", "use", "let", "zone", "rule", "waive", "score", "prefer", "example")

_STATEMENT_START = re.compile(rf"^[^\S\n]*(?:{'|'.join(STATEMENTS)})\b", re.MULTILINE)

# These are keywords only where a name would not fit, as older files may have them as names.
_UNRESERVED = ("change", "send", "only", "outranks", "entry_delay", "own_delay", "turn_slack")
_GAP = r"(?:\s|#.*\n)"
_AFTER_A_NAME = "and|or|not|in|is|if|else|has|between|when|unless|then|outranks|at|criterion"
_HEADING = re.compile(
    rf"^[^\S\n]*(look{_GAP}+ahead\b|ignore{_GAP}+columns\b|(?:route|connection)\b{_GAP}*(?:\w+:|(?!(?:{_AFTER_A_NAME})\b)[\w:\"“„«]))",
    re.MULTILINE,
)
"""A line that may start one of the statements whose first word can also be a name."""

_TOKEN_WORDS = {
    "NAME": "a name",
    "TEXT": "text in quotes",
    "NUMBER": "a number",
    "QUANTITY": "an amount such as 2 min",
    "CLOCK": "a time such as 08:00",
    "_MINUS": "-",
    "_AT_MOST": "at most",
}
_FOREIGN = {
    "&": 'write "and"',
    "|": 'write "or"',
    "!": 'write "not", or "!=" for "is not equal to"',
    ";": "leave it out",
}


class _TooDeepError(Exception):
    pass


@cache
def parser() -> Lark:
    grammar = (shipped_folder("grammar") / "rules.lark").read_text(encoding="utf-8")
    # Building the tables takes longer than a day's simulation, so they are kept beside this module's bytecode.
    tables = Path(__file__).parent / "__pycache__" / "rules.tables"
    return Lark(grammar, parser="lalr", propagate_positions=True, maybe_placeholders=False, cache=str(tables))


def parse(source: Source) -> tuple[list[Node], list[Problem]]:
    """The statements, and the syntax errors. A statement that does not parse leaves a "broken" node with its name."""
    starts = sorted({0, *(match.start() for match in _STATEMENT_START.finditer(source.text))})
    pending = [Span(source, start, end) for start, end in pairwise([*starts, len(source.text)])][::-1]
    statements: list[Node] = []
    problems: list[Problem] = []
    while pending:
        span = _without_leading_comments(pending.pop())
        try:
            trees = _read(span.text)[0].children
            statements += [_node(tree, span, 0) for tree in trees if isinstance(tree, Tree)]
            continue
        except UnexpectedInput as error:
            if (cut := _next_heading(span, error)) is not None:
                pending += [span._replace(start=cut), span._replace(end=cut)]
                continue
            problems.append(_syntax_problem(error, span))
        except _TooDeepError:
            problems.append(span.problem(f"this is nested more than {DEEPEST} deep", 'name its parts with "let"'))
        words = re.findall(r"\w+", span.text)
        statements.append(Node("broken", span, word=words[1] if len(words) > 1 else ""))
    return statements, problems


def tokens_of(statement: Node) -> list[Token]:
    return _read(statement.span.text)[1]


def _read(text: str) -> tuple[Tree[Token], list[Token]]:
    reader = parser().parse_interactive(text)
    tokens: list[Token] = []
    try:
        for token in reader.iter_parse():
            if token in _UNRESERVED and token.type != "NAME":
                fitting = reader.accepts()  # type: ignore[no-untyped-call]
                if token.type not in fitting and "NAME" in fitting:
                    token.type = "NAME"
            tokens.append(token)
        return reader.feed_eof(tokens[-1] if tokens else None), tokens  # type: ignore[no-untyped-call]
    except UnexpectedToken as error:
        error.interactive_parser = reader  # from which it learns what would have fitted
        raise


def _without_leading_comments(span: Span) -> Span:
    comments = re.compile(rf"{_GAP}*").match(span.source.text, span.start, span.end)
    return span._replace(start=comments.end()) if comments else span


def _next_heading(span: Span, error: UnexpectedInput) -> int | None:
    """Where another statement starts within the span. A line that fitted as a part of this one starts none."""
    misfit = span.start + (error.pos_in_stream or 0)
    text = span.source.text
    its_line = text.rfind("\n", 0, misfit) + 1
    if its_line > span.start and _HEADING.match(text, its_line, span.end):
        return its_line
    for heading in _HEADING.finditer(text, span.start + 1, span.end):
        line_end = text.find("\n", heading.end())
        if line_end < 0 or misfit < line_end:
            return heading.start()
    return None


def _node(tree: Tree[Token], statement: Span, depth: int) -> Node:
    if depth > DEEPEST:
        raise _TooDeepError
    span = Span(statement.source, statement.start + tree.meta.start_pos, statement.start + tree.meta.end_pos)
    parts = tuple(_node(child, statement, depth + 1) for child in tree.children if isinstance(child, Tree))
    word = " ".join(child for child in tree.children if isinstance(child, Token))
    if tree.data == "text":
        word = re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], word[1:-1])
    return Node(str(tree.data), span, parts, unicodedata.normalize("NFC", word))


def _syntax_problem(error: UnexpectedInput, statement: Span) -> Problem:
    def at(start: int, width: int) -> Span:
        return Span(statement.source, statement.start + start, statement.start + start + width)

    if isinstance(error, UnexpectedCharacters):
        span = at(error.pos_in_stream or 0, 1)
        if error.char == '"':
            return span.problem("this text has no closing quote", 'end it with " on the same line')
        help = "put text in double quotes" if error.char == "'" else _FOREIGN.get(error.char, "")
        return span.problem(f"the character {error.char} has no meaning here", help)
    assert isinstance(error, UnexpectedToken)
    token, expected = error.token, _spellings(error.accepts or error.expected)
    if "rule" in expected:
        # The grammar has these only at the start of the text, but any line may start with them.
        expected = sorted({*expected, "connection", "look ahead", "route"} - {"look", "ignore"})
    choices = [word if word.startswith(("a ", "an ", "text ")) else f'"{word}"' for word in expected]
    help = "expected a value or a condition" if "count" in expected else f"expected {_one_of(choices)}"
    if token.type == "$END":
        help = 'add a line such as "expect 3009 is held"' if "expect" in expected else help
        help = 'say where, as in: at "Birch"' if expected == ["at"] else help
        return at(token.end_pos or 0, 1).problem("the statement ends too soon", help)
    guess = suggest(token, [word for word in expected if word.isidentifier()])
    so_far = " ".join(statement.text[: token.end_pos].split())[-200:]
    rest = re.sub(r"\s+", " ", statement.text[token.end_pos :][:200])
    if advice := help_for(SURE_SLIPS, so_far, rest):
        help = advice
    elif guess.startswith("did you mean") and token not in expected:
        help = guess
    elif advice := help_for(LIKELY_SLIPS, so_far, rest):
        help = advice
    elif token.type == "NAME" and expected == [_TOKEN_WORDS["TEXT"]]:
        help = f'put it in quotes: "{token}"'
    elif "+" in expected:
        help = 'join conditions with "and" or "or"; the units are s, min, h, m, km and km/h'
    shown = token if token.type == "TEXT" else f'"{" ".join(token.split())}"'
    return at(token.start_pos or 0, len(token)).problem(f"{shown} does not fit here", help)


def _spellings(terminals: set[str]) -> list[str]:
    named = terminals - {"$END", "<END-OF-FILE>"}
    return sorted(_TOKEN_WORDS.get(name) or parser().get_terminal(name).pattern.value for name in named)


def _one_of(choices: list[str]) -> str:
    return f"{', '.join(choices[:-1])} or {choices[-1]}" if len(choices) > 1 else "".join(choices) or "nothing more"
