"""Follow `use` statements, and gather the statements of all the files that make a policy."""

from collections.abc import Callable
from pathlib import PurePath

from dispatch.language.parsing.parser import parse
from dispatch.language.policy import Use
from dispatch.language.syntax import Node, Source
from dispatch.model.errors import InputError, Problem

LONGEST_CHAIN = 30

Resolver = Callable[[str, Source], Source]
"""Finds the file that a `use` in the given source names, or raises InputError."""


class Files:
    """`statements` has those of a used file before those of its user."""

    def __init__(self, root: Source, resolve: Resolver, problems: list[Problem]) -> None:
        self.resolve, self.problems = resolve, problems
        self.statements: list[Node] = []
        self.uses: list[Use] = []
        self.complete = True
        self._beneath: dict[str, set[str]] = {}
        self._read([root])

    def amends(self, later: Node, earlier: Node) -> bool:
        """Whether the first statement's file uses the second's, directly or not."""
        return earlier.span.source.identity in self._beneath[later.span.source.identity]

    def is_part_of(self, statement: Node, source: Source) -> bool:
        """Whether it stands in that file, or in one that the file uses."""
        return statement.span.source.identity in (source.identity, *self._beneath[source.identity])

    def _read(self, chain: list[Source]) -> None:
        source = chain[-1]
        beneath = self._beneath[source.identity] = set()
        statements, problems = parse(source)
        self.problems += problems
        for name in (statement.parts[0] for statement in statements if statement.kind == "use"):
            if used := self._follow(name, chain):
                self.uses.append(Use(name.word, name.span, used))
                if used.identity not in self._beneath:
                    self._read([*chain, used])
                beneath |= {used.identity, *self._beneath[used.identity]}
        self.statements += statements

    def _follow(self, name: Node, chain: list[Source]) -> Source | None:
        try:
            used = self.resolve(name.word, chain[-1])
        except InputError as error:
            self.problems += [name.span.problem(problem.message, problem.help) for problem in error.problems]
            self.complete = False
            return None
        identities = [source.identity for source in chain]
        if used.identity in identities:
            circle = " uses ".join(
                PurePath(source.file).name for source in [*chain[identities.index(used.identity) :], used]
            )
            self.problems.append(name.span.problem(f'"use" goes round in a cycle: {circle}', 'remove one "use"'))
            return None
        if len(chain) > LONGEST_CHAIN:
            self.problems.append(name.span.problem(f"more than {LONGEST_CHAIN} files use one another in a row"))
            return None
        return used
