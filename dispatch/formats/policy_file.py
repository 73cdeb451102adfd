"""Rule files, and the files that they `use`."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

from dispatch.formats.cells.limits import RULE_FILE_BYTES
from dispatch.formats.cells.text import decode, read_bytes
from dispatch.language.checking.statements import check_policy
from dispatch.language.line_facts import NO_LINE, LineFacts
from dispatch.language.parsing.parser import parse
from dispatch.language.parsing.rewriting import replaced
from dispatch.language.policy import Policy
from dispatch.language.syntax import Source, quoted
from dispatch.model.errors import InputError, Problem, suggest
from dispatch.model.shipped import shipped_folder


def shipped_policies() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped_folder("rules").glob("*.rules"))}


def search_policy(
    name: str | Path, folder: Path, user: str = "", may_read: Callable[[Path], bool] = lambda _: True
) -> Path | None:
    """A file that `may_read` allows, with or without its ending, or else a shipped policy.

    `user` is the identity of the file whose `use` this is, and blank for a name from the command line.
    """
    shipped = shipped_policies().get(str(name).removesuffix(".rules"))
    for path in (folder / name, folder / f"{name}.rules"):
        # An amendment may have the name of the shipped policy that it uses.
        if _is_file(path) and may_read(path) and not (shipped and str(path.resolve()) == user):
            return path
    # On the command line, a name with the ending can only mean a file.
    return None if str(name).endswith(".rules") and not user else shipped


def find_policy(name: str | Path, folder: Path = Path(), user: str = "") -> Path:
    """What `search_policy` finds, or an error that says what to try."""
    if path := search_policy(name, folder, user):
        return path
    if _is_file(folder / name / "line.toml"):
        raise InputError(Problem(f'"{name}" is a line, and a rule file is needed', help=f"try {name}/policy.rules"))
    nearest = suggest(str(name).removesuffix(".rules"), shipped_policies())
    raise InputError(Problem(f'there is no rule file or shipped policy "{name}"', help=nearest))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def read_source(path: Path, names: Iterable[str] = ()) -> Source:
    shown = path.name if path.parent == shipped_folder("rules") else str(path)
    return Source(shown, decode(read_bytes(path, RULE_FILE_BYTES), shown, names), str(path.resolve()))


def resolve(name: str, user: Source) -> Source:
    path = find_policy(name, Path(user.identity).parent, user.identity)
    if path.suffix != ".rules":
        raise InputError(Problem(f'"{name}" is not a rule file', help='a file that is used must end in ".rules"'))
    return read_source(path)


def load_policy(name: str | Path, facts: LineFacts = NO_LINE) -> Policy:
    return check_policy(read_source(find_policy(name), facts.names.get("station", {}).values()), resolve, facts)


def policy_files(policy: Policy) -> dict[str, str]:
    """The policy and all that it uses as files of one folder, its own first, each `use` pointing into that folder."""
    sources = {source.identity: source for source in (policy.source, *(use.source for use in policy.uses))}
    names: dict[str, str] = {}
    for identity, source in sources.items():
        stem = PurePath(source.file).stem
        candidates = (f"{stem}{f'-{number}' if number > 1 else ''}.rules" for number in range(1, len(sources) + 1))
        names[identity] = next(name for name in candidates if name.lower() not in map(str.lower, names.values()))
    return {
        names[identity]: replaced(
            source.text,
            {
                use.span: quoted(names[use.source.identity])
                for use in policy.uses
                if use.span.source.identity == identity
            },
        )
        for identity, source in sources.items()
    }


def moved(text: str, policy: Policy, path: Path) -> str:
    """New text for the policy's own file, with each `use` of a user's file still finding it from `path`."""
    used = {use.name: Path(use.source.identity) for use in policy.uses if use.span.source is policy.source}
    names = (node.parts[0] for node in parse(Source("", text))[0] if node.kind == "use")
    folder = path.resolve().parent
    if folder == Path(policy.source.identity).parent:
        return text
    own = (name for name in names if used[name.word].parent != shipped_folder("rules").resolve())
    return replaced(
        text, {name.span: quoted(Path(os.path.relpath(used[name.word], folder)).as_posix()) for name in own}
    )
