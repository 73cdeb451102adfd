"""What earlier releases wrote must open for good. Never regenerate these folders; add one for each new format."""

from pathlib import Path

import pytest

import dispatch
from tests.support import command

FOLDERS = sorted(Path(__file__).parent.glob("format-*"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_stored_run_opens_and_its_inputs_still_run(folder, tmp_path):
    assert "primary delay of 6 min" in command("why", folder, "101", "--what-if").output
    assert "rule give_way" in command("why", folder, "901").output
    command("export", folder, "--to", "svg", "--out", tmp_path / "graph.svg")
    command("run", folder / "inputs", "--instructions", folder / "inputs" / "instructions.toml")


def test_the_public_names():
    assert dispatch.__all__ == ["InputError", "explain", "load_line", "load_policy", "simulate"]
