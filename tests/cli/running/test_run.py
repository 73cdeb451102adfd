import json
import os
import subprocess
import sys

import pytest

from dispatch.formats.run_folder import load_run
from tests.support import command, stations, trains, write_line

TABLES = ("movements.csv", "holds.csv", "summary.json")


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_run_folder_has_the_fixed_columns_and_keys(tmp_path):
    printed = json.loads(command("run", "valley", "--out", tmp_path / "run", "--json").stdout)
    files = contents(tmp_path / "run")
    assert files["movements.csv"].startswith(b"train,station,track,arrival,departure,section_track,")
    assert files["holds.csv"].startswith(b"train,place,start,end,cause,rule,blocked_by,")
    assert json.loads(files["summary.json"]) == printed
    assert list(printed.items())[:4] == [("format", 1), ("trains", 46), ("finished", 46), ("overrides", 0)]


def test_output_is_the_same_whatever_the_hash_seed(tmp_path):
    for seed in "12":
        words = ["run", "valley", "--rules", "milinkovic", "--disturb", "czech-delays", "--out", tmp_path / seed]
        subprocess.run(
            [sys.executable, "-m", "dispatch", *words], env={**os.environ, "PYTHONHASHSEED": seed}, check=True
        )
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_a_run_folder_is_whole_in_itself(tmp_path):
    (tmp_path / "common").mkdir()
    (tmp_path / "common" / "policy.rules").write_text('use "fcfs"\nrule early: hold freight when now < 08:30')
    line = write_line(
        tmp_path / "line", stations(A="*", B="*"), trains("F freight 08:00 A B"), 'use "../common/policy.rules"'
    )
    command("run", line, "--out", tmp_path / "run")
    (tmp_path / "common" / "policy.rules").unlink()
    assert "rule early (policy-2.rules:2)" in command("why", tmp_path / "run", "F").output
    command("run", tmp_path / "run" / "inputs", "--out", tmp_path / "again")
    assert all(contents(tmp_path / "run")[name] == contents(tmp_path / "again")[name] for name in TABLES)


@pytest.mark.parametrize("name", ["=1+1", "'=x", "-5", "[bold]", "007", "Łódź 1"])
def test_any_train_name_comes_back_as_it_was(name, tmp_path):
    cell = f"'{name}" if name.startswith("'") else name
    line = write_line(
        tmp_path / "line",
        stations(A="*", B="*"),
        trains("0 freight 08:00 B A") + f"{cell},freight,A,08:01\n{cell},freight,B",
    )
    assert name in command("run", line, "--out", tmp_path / "run").output
    assert list(load_run(tmp_path / "run").holds_by_train) == [name]
    assert not any(
        row[0] in "=+-@" for row in (tmp_path / "run" / "holds.csv").read_text(encoding="utf-8").splitlines()
    )


def test_a_folder_is_replaced_only_while_it_holds_just_what_we_wrote(tmp_path):
    command("run", "valley", "--out", tmp_path / "run")
    command("run", "valley", "--out", tmp_path / "run", "--no-report")
    (tmp_path / "run" / "notes.txt").write_text("mine")
    before = contents(tmp_path)
    assert "notes.txt" in command("run", "valley", "--out", tmp_path / "run", code=2).stderr
    assert contents(tmp_path) == before


def test_strict_exits_1_and_shows_who_waits_for_whom(tmp_path):
    timetable = trains("E freight 08:00 A B C D", "W freight 08:02 D C B A")
    line = write_line(tmp_path, stations(A="*", B=2, C=2, D="*"), timetable, 'use "milinkovic"')
    assert "E waits at B for W under rule freight_2_tracks_free" in command("run", line, "--strict", code=1).output
    assert "Rules at fault: freight_2_tracks_free" in command("run", line).output


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (["run", "valey"], 'did you mean "valley"?'),
        (["run", "valley", "--rules", "fcsf"], 'did you mean "fcfs"?'),
        (["run", "valley", "--timetable", "none.csv"], "none.csv: error: there is no such file"),
        (["run", "valley", "--disturb", "czech"], "there is no such disturbance file"),
        (["why", "nowhere", "1"], "this is not a run folder"),
    ],
)
def test_bad_input_exits_2_with_a_cause(words, text):
    assert text in command(*words, code=2).stderr


def test_a_run_from_a_later_release_is_refused_by_its_format(tmp_path):
    (tmp_path / "summary.json").write_text('{"format": 2}')
    assert "format 2" in command("why", tmp_path, "1", code=2).stderr
