"""Every recipe in the cookbook is sound, and its examples fail without any one of its statements."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support import ROOT, command
from tests.test_docs import BLOCK, run_line

PAGE = (ROOT / "docs" / "guides" / "cookbook.md").read_text(encoding="utf-8")
NAMED = re.compile(r"^(?:rule|connection|route) (\w+)", re.MULTILINE)
PREFER = re.compile(r"^prefer .*\n(?: +.*\n)*", re.MULTILINE)
TURNAROUND = "moor/turnaround.rules"


class Recipe(NamedTuple):
    title: str
    file: str
    text: str
    section: str

    @property
    def line(self):
        return Path(self.file).parent.name or "valley"

    def weakened(self):
        """The text without each of its statements in turn."""
        for name in NAMED.findall(self.text):
            yield name, f"{self.text}\nwaive {name}\n"
        for number, found in enumerate(PREFER.finditer(self.text), 1):
            yield f"prefer-{number}", self.text[: found.start()] + self.text[found.end() :]


RECIPES = [
    Recipe(re.sub(r"\W+", "-", section.splitlines()[0].lower()), name or "recipe.rules", body, section)
    for section in PAGE.split("\n## ")
    for kind, name, body in BLOCK.findall(section)
    if kind == "rules" or name.endswith(".rules")
]
WEAKENED = [
    pytest.param(recipe, text, id=f"{recipe.title}-{name}") for recipe in RECIPES for name, text in recipe.weakened()
]


@pytest.fixture(autouse=True)
def _files_of_the_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _, name, body in BLOCK.findall(PAGE):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(body, encoding="utf-8")


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.title)
def test_a_recipe_has_no_warnings_and_passes_its_examples(recipe):
    Path(recipe.file).write_text(recipe.text, encoding="utf-8")
    assert list(recipe.weakened())
    assert re.search(r"\b0 warnings", command("check", recipe.file, "--line", recipe.line).output)
    command("test", recipe.file)
    command("run", recipe.line, "--rules", recipe.file, "--disturb", "czech-delays", "--seed", 1, "--strict")


@pytest.mark.parametrize(("recipe", "text"), WEAKENED)
def test_an_example_fails_without_each_statement(recipe, text):
    Path(recipe.file).write_text(text, encoding="utf-8")
    assert "not as expected" in command("test", recipe.file, code=1).output


def test_the_turnaround_is_late_without_its_rule():
    (recipe,) = (recipe for recipe in RECIPES if recipe.file == TURNAROUND)
    ((_, waived),) = recipe.weakened()
    for text, late in ((recipe.text, False), (waived, True)):
        Path(recipe.file).write_text(text, encoding="utf-8")
        run_line(f"dispatch run moor --rules {recipe.file} --out day")
        assert ("its stock, from 11, was not ready" in run_line("dispatch why day 12")) == late
