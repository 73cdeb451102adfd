import pytest

from dispatch.formats.line_folder import load_line
from dispatch.formats.policy_file import load_policy
from tests.support import marked, policy_of, problems

VALLEY = load_line("valley").facts


def mistakes(text):
    return [(p.line, marked(p), p.message, p.help) for p in problems(policy_of, text, VALLEY)]


def test_all_mistakes_come_at_once():
    text = """
        zone summit from "Brich" to "Elm"
        rule a "No colon"
            hold freight when train.lenght > 500 m
        rule b: hold freight when train.waiting > 500 m
        rule c: hold freight when train.waiting > 20 and station.name = "Birch"
        rule d: hold freight when (train.rank > 1
        rule e: hold frieght wehn true
        waive dd
    """
    assert mistakes(text) == [
        (1, '"Brich"', 'there is no station "Brich"', 'did you mean "Birch"?'),
        (2, "", "a colon is missing here", 'end the rule\'s first line with ":"'),
        (3, "lenght", 'a train has no attribute "lenght"', 'did you mean "length"?'),
        (
            4,
            "500 m",
            "cannot compare train.waiting (a duration) with 500 m (a length)",
            "write a duration here, such as 5 min",
        ),
        (5, "20", "cannot compare train.waiting (a duration) with 20 (a number)", "give it a unit, as in 20 min"),
        (5, "=", '"=" gives a name to a value, and does not compare', 'write "=="'),
        (6, "", "the statement ends too soon", 'expected ")"'),
        (7, "wehn", '"wehn" does not fit here', 'did you mean "when"?'),
        (8, "dd", 'there is no rule "dd" to waive', "choose from a, b, c"),
    ]


@pytest.mark.parametrize(
    ("condition", "underlined", "help"),
    [
        ('station.name in ["Birch", "Cedra"]', '"Cedra"', 'did you mean "Cedar"?'),
        ("station.name == Birch", "Birch", 'put it in quotes: "Birch"'),
        ("train.id == 3009", "3009", 'put it in quotes: "3009"'),
        ("delay > 5 min", "delay", 'did you mean "train.delay"?'),
        ("other is passenger", "other", 'introduce it, as in "some other in approaching has ..."'),
        ("train is pasenger", "pasenger", 'did you mean "passenger"?'),
        ("train.delay", "train.delay", "compare it with something"),
        ("now + 5 > train.ready_at", "5", "give it a unit, as in 5 min"),
        ('station == "Birch"', '"Birch"', "compare its name, as in station.name"),
        ("station.name == 'Birch'", "'", "put text in double quotes"),
        ("true && false", "&", 'write "and"'),
        ('train.direction == "north"', '"north"', "choose from down, up"),
    ],
)
def test_a_mistake_is_underlined_and_helped(condition, underlined, help):
    [(_, found, _, advice)] = mistakes(f"rule r: hold freight when {condition}")
    assert (found, advice) == (underlined, help)


def test_the_caret_stands_under_the_mistake():
    [problem] = problems(policy_of, "rule r: hold freight when train.dealy > 1 min")
    assert str(problem).splitlines()[:3] == [
        'test.rules:1:33: error: a train has no attribute "dealy"',
        "    rule r: hold freight when train.dealy > 1 min",
        "                                    ^^^^^",
    ]


def test_a_use_cycle_is_named(tmp_path):
    (tmp_path / "a.rules").write_text('use "b"')
    (tmp_path / "b.rules").write_text('\nuse "a.rules"')
    [problem] = problems(load_policy, tmp_path / "a.rules")
    assert problem.message == '"use" goes round in a cycle: a.rules uses b.rules uses a.rules'
    assert (problem.file, problem.line) == (str(tmp_path / "b.rules"), 2)


def test_a_name_defined_by_itself_is_refused():
    assert mistakes("let a = b + 1\nlet b = a")[0][2] == '"a" is defined by itself: a needs b needs a'


def test_an_amendment_replaces_a_let_and_the_prefer_but_not_a_rule():
    policy = policy_of('use "passenger-priority"\nlet margin = 7 min\nprefer freight')
    assert [part.parts[0].value for part in policy.rules[0].condition.walk() if part.value == "margin"] == [420] * 3
    assert [order.span.text for order in policy.preference] == ["freight"]
    assert "already defined" in mistakes('use "passenger-priority"\nrule clear_in_time: hold freight')[0][2]


def test_an_unknown_train_is_only_a_warning():
    [warning] = policy_of('rule r: hold freight when train.id == "9"', VALLEY).warnings
    assert warning.message == 'there is no train "9"'


@pytest.mark.parametrize(
    "text",
    [
        "rule r: hold freight when " + "(" * 5000 + "true" + ")" * 5000,
        "rule r: hold freight when " + "not " * 5000 + "true",
        "let a0 = 1\n" + "\n".join(f"let a{n + 1} = a{n} + a{n}" for n in range(60)),
        "\n".join(f"let a{n} = a{n + 1}" for n in range(2000)) + "\nlet a2000 = 1",
        "\n".join(f"let a{n} = {'(' * 90}a{n + 1}{')' * 90}" for n in range(29)) + "\nlet a29 = 1 +",
    ],
    ids=["brackets", "nots", "doubling", "chain", "deep chain"],
)
def test_what_is_nested_too_deeply_is_refused(text):
    assert problems(policy_of, text)


def test_rules_cannot_reach_python():
    assert mistakes("rule r: hold freight when train.__class__ == train.scene")[0][1] == "__class__"
