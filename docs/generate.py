"""Rewrite the parts of the docs that come from the code."""

import re
from pathlib import Path

import typer.main

import dispatch
from dispatch.cli.app import app
from dispatch.engine.state.machines import CHARTS
from dispatch.language.vocabulary import UNITS, WORDS, Type
from dispatch.report.printed_graph import printed_graph

DOCS = Path(__file__).parent
OWNERS = {
    None: "On their own",
    Type.TRAIN: "Of a train: `train.`, `other.`",
    Type.STATION: "Of a station: `station.`, `next_station.`, `next_loop.`, `next_refuge.`",
    Type.SECTION: "Of the section: `section.`",
    Type.ZONE: "Of a zone",
}
ARGUMENTS = {Type.TEXT: '("Station")', Type.TRAIN: "(other)"}


def vocabulary():
    for owner, title in OWNERS.items():
        yield f"## {title}\n\n| Word | Is | Meaning |\n|---|---|---|"
        for word in (word for word in WORDS if word.owner is owner):
            unit = f" ({UNITS[word.type]})" if word.type in UNITS else ""
            yield f"| `{word.name}{ARGUMENTS.get(word.argument, '')}` | {word.type.value}{unit} | {word.meaning} |"
        yield ""


def machines():
    for name, chart in CHARTS.items():
        machine = chart.machine()
        yield f"A {name}:\n\n```mermaid\nstateDiagram-v2\n    direction LR\n    [*] --> {machine.initial.lower()}"
        for trigger, event in machine.events.items():
            for one in (one for found in event.transitions.values() for one in found):
                guard = "".join(f" [{condition.func.replace('_', ' ')}]" for condition in one.conditions)
                yield f"    {one.source.lower()} --> {one.dest.lower()}: {trigger}{guard}"
        yield "```\n"


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"## {name}\n\n{command.help}\n\n| Argument | Meaning |\n|---|---|"
        for one in (one for one in command.params if one.name != "as_json"):
            option, flag = one.param_type_name == "option", getattr(one, "is_flag", False)
            value = one.metavar
            usage = f"{one.opts[0]} {'' if flag else value}".strip() if option else value
            note = (
                " Required."
                if option and one.required
                else ""
                if one.default is None or flag
                else f" Default: {one.default}."
            )
            yield f"| `{usage}` | {one.help}{note} |"
        yield ""


def generated():
    """The text that each file should have."""
    parts = {"vocabulary": vocabulary, "machines": machines, "commands": commands}
    valley = dispatch.load_line("valley")
    run = dispatch.simulate(valley, dispatch.load_policy("passenger-priority"), disturb="late-morning")
    texts = {DOCS / "valley.svg": printed_graph(run)}
    for page in DOCS.rglob("*.md"):
        texts[page] = re.sub(
            r"(<!-- generated: (\w+) -->\n).*?(?=<!-- end -->)",
            lambda match: match[1] + "\n".join(parts[match[2]]()),
            page.read_text(encoding="utf-8"),
            flags=re.DOTALL,
        )
    return texts


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8")
