import re
from textwrap import dedent

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatch.formats.policy_file import shipped_policies
from dispatch.language.parsing.formatter import formatted
from dispatch.language.parsing.parser import parse, tokens_of
from dispatch.language.syntax import Source
from tests.random_lines import random_rules
from tests.support import command

PLANS = """\
look ahead 60 min

# Who goes first.
rule worth_it "Give way":
    hold any train
    when some other in all_trains has other outranks train and train.wait_for(other) < other.saving
    unless train.due_at("Elm") > call.curfew
    at most 20 min  # no longer

connection feeder:
    from "212" to 7112 at "Birch"
    # over the bridge
    change 3 min
    at most (2 * 5 min)

route back_track:
    send freight, mail only to "3", call.track at "Cedar"
    when train.slack > 0 s

example "Sent":
    freight 1 at "Birch" to "Elm", entry_delay 5 min, own_delay 1 min, with curfew = 22:00
    expect 1 is sent to "3"
"""


def fmt(text):
    return formatted(Source("test.rules", text))


def meaning(text):
    def tree(node):
        return node.kind, node.word.replace(" ", "") if node.kind == "quantity" else node.word, [*map(tree, node.parts)]

    statements, problems = parse(Source("test.rules", text))
    assert not problems
    return [tree(statement) for statement in statements]


def test_the_layout():
    text = """# top

    let a=2min   # short
    let b  = - a*( 1+2 )
    # about r
    rule r “Say "so”:hold freight,passenger when
       # inside
       min( a,b )>0s unless station.name in["A" , "B"]
    """.replace('"so', "so")
    assert fmt(text) == dedent("""\
        # top

        let a = 2 min  # short
        let b = -a * (1 + 2)

        # about r
        rule r "Say so":
            hold freight, passenger
            when
                # inside
                min(a, b) > 0 s
            unless station.name in ["A", "B"]
        """)


def test_the_layout_of_routes_connections_and_limits():
    text = """look   ahead 60min
    # Who goes first.
    rule worth_it "Give way": hold any train when some other in all_trains has other outranks train
      and train . wait_for ( other )<other.saving unless train.due_at ("Elm")>call.curfew at
      most 20min # no longer
    connection
      feeder : from "212" to 7112 at "Birch"
    # over the bridge
    change 3min at   most(2*5min)
    route back_track:send freight,mail only to"3",call.track at"Cedar"when train.slack>0s
    example "Sent":freight 1 at "Birch" to "Elm",entry_delay 5min,own_delay 1min,with curfew=22:00
    expect 1 is sent to"3"
    """
    assert fmt(text) == PLANS
    assert fmt(PLANS) == PLANS


@given(st.randoms(use_true_random=True))
def test_it_keeps_the_meaning_and_the_comments_and_is_idempotent(dice):
    original = dice.choice(
        [PLANS, random_rules(dice), dice.choice(list(shipped_policies().values())).read_text(encoding="utf-8")]
    )
    plain, noisy = [], []
    for statement in parse(Source("test.rules", original))[0]:
        plain.append("\n")
        noisy.append(dice.choice(["\n", "\n\n\n", "  # c0\n", "\n# c1\n\n"]))
        for token in tokens_of(statement):
            plain.append(f"{token} ")
            noisy.append(token + dice.choice([" "] * 20 + ["\t", "\n  ", f" # c{len(noisy)}\n", f"\n#c{len(noisy)}\n"]))
    messy = "".join(noisy)
    tidy = fmt(messy)
    assert meaning(tidy) == meaning(original)
    assert re.findall(r"# ?c\d+", tidy) == re.findall(r"# ?c\d+", messy)
    assert fmt(tidy) == tidy
    assert fmt("".join(plain)) == fmt(re.sub(r"# ?c\d+", "", messy))


@pytest.mark.parametrize("policy", shipped_policies())
def test_the_shipped_policies_are_in_order(policy):
    command("fmt", policy, "--check")


def test_check_changes_nothing_and_a_broken_file_is_left_alone(tmp_path):
    file = tmp_path / "a.rules"
    for text, code in (("let a=1", 1), ("let a=(1", 2)):
        file.write_text(text)
        command("fmt", file, *(["--check"] if code == 1 else []), code=code)
        assert file.read_text() == text
