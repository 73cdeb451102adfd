import pytest

from dispatch.formats.line_folder import load_line
from dispatch.formats.policy_file import load_policy, shipped_policies
from dispatch.language.checking.warnings import warnings_about
from tests.support import policy_of

VALLEY = load_line("valley").facts


def warnings(text):
    return [problem.message for problem in warnings_about(policy_of(text, VALLEY), VALLEY)]


@pytest.mark.parametrize(
    "condition",
    [
        "train.delay > 10 min and train.delay < 5 min",
        "train.waiting + 5 min < 3 min",
        "train is passenger",
        'station.name == "Birch" and station.name in ["Elm", "Fir"]',
        "now between 08:00 and 09:00 and now > 10:00",
        "next_loop.free_tracks > next_loop.tracks",
        "next_loop.tracks > 1 and next_loop.tracks < 2",
        "some other in approaching has other.length < 0 m",
        "section.occupied unless section.occupied",
        "train.delay > 9 min\nwaive r when train.delay > 5 min",
    ],
)
def test_a_rule_that_can_never_hold(condition):
    assert warnings(f"rule r: hold freight when {condition}") == ["rule r can never hold a train"]


@pytest.mark.parametrize(
    "condition",
    [
        "train.waiting >= 0 s",
        "now between 06:00 and 18:00 or now between 18:00 and 06:00",
        'train.direction == "up" or train.direction == "down"',
        "train.length > 5 m or not train.length > 9 m",
    ],
)
def test_a_rule_that_always_holds(condition):
    assert warnings(f"rule r: hold freight when {condition}") == ["rule r always holds"]


@pytest.mark.parametrize(
    ("wide", "narrow"),
    [
        ("hold any train when train.delay > 5 min", 'hold freight when 10 min < train.delay and station.name == "Elm"'),
        ("hold freight when now between 22:00 and 06:00", "hold freight when now between 23:00 and 05:00"),
        (
            "hold freight when some other in approaching has other is passenger",
            "hold freight when some x in approaching has x.opposing and x is passenger",
        ),
        ("hold freight when section.occupied", "hold freight when section.occupied"),
    ],
)
def test_a_rule_that_another_covers(wide, narrow):
    assert warnings(f"rule wide: {wide}\nrule narrow: {narrow}") == [
        "rule narrow is covered by rule wide (test.rules:1)"
    ]


def test_rules_that_only_overlap_are_left_in_peace():
    assert (
        warnings("rule a: hold freight when train.delay > 5 min\nrule b: hold any train when train.delay > 9 min") == []
    )


def test_unused_names():
    text = 'let a = 1\nlet b = 2\nzone z 1 ahead\nuse "passenger-priority"\nlet margin = 3 min\nprefer highest b'
    assert warnings(text) == ['"a" is never used', '"z" is never used']


@pytest.mark.parametrize("policy", shipped_policies())
def test_the_shipped_policies_draw_no_warning(policy):
    assert warnings_about(load_policy(policy, VALLEY), VALLEY) == []
