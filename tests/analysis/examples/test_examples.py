import json

import pytest

from dispatch.formats.policy_file import shipped_policies
from tests.support import command

RULES = """
rule long: hold freight when train.length > 500 m or train.delay > 1 h
rule night: hold any train when now between 23:00 and 05:00
prefer passenger
example "Long":
    freight 1 at "Birch" to "Elm", length {length}
    passenger 2 at "Cedar" to "Alder"
    expect {expectation}
"""


def tried(tmp_path, code, length="600 m", expectation="1 is held by long"):
    (tmp_path / "a.rules").write_text(RULES.format(length=length, expectation=expectation))
    return command("test", tmp_path / "a.rules", code=code).output


@pytest.mark.parametrize("policy", shipped_policies())
def test_the_shipped_policies_pass_and_exercise_everything(policy):
    result = json.loads(command("test", policy, "--json").stdout)
    assert result["examples"]
    assert (result["passed"], result["not_exercised"]) == (True, [])


def test_what_no_example_exercises_is_listed(tmp_path):
    assert "line 2: condition train.delay > 1 h\n    line 3: rule night\n    line 4: prefer passenger\n" in tried(
        tmp_path, 0
    )


def test_a_failed_example_gives_the_values(tmp_path):
    output = tried(tmp_path, 1, length="400 m")
    assert "a.rules:8:5: error: not as expected: 1 is not held" in output
    assert "1 is 400 m long, at most 500 m" in output


def test_a_wrong_order_names_the_clause(tmp_path):
    assert "2 goes before 1" in tried(tmp_path, 1, "400 m", "1 goes first")
    assert "by prefer passenger" in tried(tmp_path, 1, "400 m", "1 goes before 2")


def test_a_slip_in_an_example_is_bad_input(tmp_path):
    assert 'did you mean "long"?' in tried(tmp_path, 2, expectation="1 is held by lnog")
    assert "give it a unit" in tried(tmp_path, 2, length="600")


def test_a_new_folder_runs_checks_and_tests_cleanly(tmp_path):
    command("new", tmp_path / "mine")
    command("run", tmp_path / "mine", "--disturb", "delays")
    assert "0 warnings" in command("check", tmp_path / "mine" / "policy.rules").output
    assert "No example exercises" not in command("test", tmp_path / "mine" / "policy.rules").output
    (tmp_path / "mine" / "policy.rules").write_text("# my own")
    command("new", tmp_path / "mine", code=2)


def outcome(tmp_path, text, code=0):
    (tmp_path / "a.rules").write_text(text)
    return command("test", tmp_path / "a.rules", code=code).output


ORDER = 'example "E":\npassenger {} at "Birch" to "Cedar"\nfreight 5 at "Cedar" to "Birch"\nexpect {} goes first'


def test_it_says_when_an_order_would_be_the_same_without_its_clause(tmp_path):
    idle = outcome(tmp_path, "prefer passenger\n" + ORDER.format(1, 1))
    assert 'But 1 goes before 5 without "prefer passenger" too' in idle
    assert "line 1: prefer passenger" in idle
    assert "only by its name" in outcome(tmp_path, ORDER.format(1, 1))
    assert outcome(tmp_path, "prefer passenger\n" + ORDER.format(9, 9)) == "passed  E\n\n1 example, 0 failed.\n"


@pytest.mark.parametrize(
    ("detail", "condition"),
    [
        (", turn_slack 3 min", "train.turn_slack == 3 min"),
        (", turn_slack 3 min, waiting 9 min", "train.turn_slack == 3 min"),
        (", own_delay 4 min", "train.own_delay == 4 min"),
        (", entry_delay 4 min", "train.entry_delay == 4 min"),
        (", late 6 min", "train.entry_delay == 6 min"),
    ],
)
def test_an_example_gives_a_train_a_past_and_a_next_working(tmp_path, detail, condition):
    example = f'example "E":\npassenger 1 at "Birch" to "Elm"{detail}\nexpect 1 is held'
    assert "No example exercises" not in outcome(tmp_path, f"rule r: hold any train when {condition}\n{example}")


def test_an_example_of_a_route_names_the_track(tmp_path):
    text = 'route r: send freight to "{}"\nexample "E":\nfreight 1 at "Birch" to "Elm"\nexpect 1 is sent to "{}"'
    assert "No example exercises" not in outcome(tmp_path, text.format(3, 3))
    assert "1 is sent to track 3" in outcome(tmp_path, text.format(3, 2), code=1)
    assert "would take track 1 without route r too" in outcome(tmp_path, text.format(1, 1))
