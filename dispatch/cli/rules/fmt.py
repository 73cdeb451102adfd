from typing import Annotated

from typer import Exit, Option

from dispatch.cli.common import Json, RulesArgument, print_json


def fmt(
    rules: RulesArgument,
    check: Annotated[bool, Option("--check", help="Change nothing, and exit 1 if the layout is off.")] = False,
    as_json: Json = False,
) -> None:
    """Lay a rule file out in the standard way, keeping its comments."""
    from dispatch.formats.output import write_file
    from dispatch.formats.policy_file import find_policy, read_source
    from dispatch.language.parsing.formatter import formatted
    from dispatch.report.terminal import say

    path = find_policy(rules)
    source = read_source(path)
    text = formatted(source)
    changed = text != source.text
    if changed and not check:
        write_file(path, text)
    if as_json:
        print_json({"file": source.file, "changed": changed})
    else:
        say(
            f"{source.file} {'is in order' if not changed else 'would be changed' if check else 'was laid out afresh'}."
        )
    raise Exit(1 if changed and check else 0)
