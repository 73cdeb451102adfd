"""Each slip in a route, a connection, a limit or a word with brackets draws one error, and help that mends it."""

import pytest

from dispatch.formats.line_folder import load_line
from tests.support import marked, policy_of, problems

VALLEY = load_line("valley").facts
WHEN = "rule r: hold freight when "
SOME = WHEN + "some other in approaching has "
SEND = "route r: send freight "
LINK = 'connection c: from "212" to "211" at "Birch" '
EXAMPLE = 'example "e": freight 1 at "Birch" to "Elm"'
HEALTHY = "\nlet healthy = train.delay < 3 min"


@pytest.mark.parametrize(
    ("text", "underlined", "help"),
    [
        ('route r\n send freight to "3"', "", 'first line with ":"'),
        ('route:\n send freight to "3"', ":", '"route my_route:"'),
        ('connection "Wait":\n change 1 min', '"Wait"', '"connection my_connection:"'),
        ('route back track:\n send freight to "3"\nwaive back', "track", "a name is one word"),
        ('route back-track: send freight to "3"', "-", "a name is one word"),
        (WHEN + 'true and\nroute s: send freight to "3"', "", "expected a value or a condition"),
        (WHEN + '(true true\nroute s: send freight to "3"\nwaive s', "true", "join conditions"),
        (SEND + "to 3", "3", 'put it in quotes: "3"'),
        (SEND + 'to "9" at "Cedar"', '"9"', "choose from 1, 2, 3"),
        (SEND + 'to "3" at "Cedra"', '"Cedra"', 'did you mean "Cedar"?'),
        (SEND + 'to "3" at Cedar', "Cedar", 'put it in quotes: "Cedar"'),
        (SEND + 'to track "3"', '"3"', "only the name of the track"),
        (SEND + 'to "3" or "2"', "or", "with commas"),
        (SEND + 'to "3" only', "only", '"only" goes before "to"'),
        (SEND + 'to only "3"', '"3"', '"only" goes before "to"'),
        (SEND + 'to "3" if true', "if", 'write "when"'),
        ('rule r: send freight to "3"', "send", 'write "route" for "rule"'),
        ("route r: hold freight", "hold", "a route does not hold"),
        ('connection c: from "212" to "211"', "", 'at "Birch"'),
        ('connection c: from "212" to "211" at "Brich"', '"Brich"', 'did you mean "Birch"?'),
        ("connection c: change 3 min", "c", 'from "212" to "7112" at "Birch"'),
        (LINK + "change 3", "3", "as in 3 min"),
        (LINK + "wait 5 min", "wait", '"at most 10 min"'),
        (WHEN + "true at most 5", "5", "as in 5 min"),
        (WHEN + "true at most 5 min at most 6 min", "at most 6 min", "keep one of them"),
        ("look ahead train.delay", "train.delay", "write, say, 10 min"),
        (WHEN + "true for at most 5 min", "for", "a line of its own"),
        (WHEN + "true at least 5 min", "at", '">="'),
        (WHEN + "count approaching at most 5", "at most 5", 'write "<= 5"'),
        (WHEN + 'due_at("Elm") > now', "due_at", 'write train.due_at("Elm")'),
        (WHEN + "train.due_at > now", "train.due_at", 'write train.due_at("Birch")'),
        (WHEN + 'train.due_at "Elm" > now', '"Elm"', "one station in brackets"),
        (WHEN + 'train.due_at("Elmm") > now', '"Elmm"', 'did you mean "Elm"?'),
        (WHEN + 'train.dueat("Elm") > now', "dueat", 'did you mean "due_at"?'),
        (WHEN + 'train.wait_for("211") > 1 min', '"211"', "train.wait_for(other)"),
        (WHEN + "saving > 1 min", "saving", 'did you mean "other.saving"?'),
        (WHEN + "train.clear_for > 1 min", "clear_for", "write section.clear_for"),
        (SOME + "other.outranks(train)", "outranks", '"other outranks train"'),
        (SOME + "other.helthy" + HEALTHY, "helthy", 'did you mean "healthy"?'),
        (SOME + "other is helthy" + HEALTHY, "helthy", 'did you mean "healthy"?'),
        (SOME + "healthy(other)" + HEALTHY, "healthy", 'did you mean "other.healthy"?'),
        (SOME + "other is lost\nlet lost = train.delay", "lost", "compare other.lost"),
        ("let h = some other in approaching has other.h", "h", "defined by itself"),
        ('prefer highest train.wait_at("Elm")', 'train.wait_at("Elm")', 'a rule that has "hold"'),
        ("look ahead 60", "60", "as in 60 min"),
        ("lookahead 60 min", "lookahead", '"look ahead 60 min"'),
        ('rout r: send freight to "3"', "rout", 'did you mean "route"?'),
        (EXAMPLE + ' expect 1 sent to "3"', "sent", 'is sent to "3"'),
        (EXAMPLE + ", entry_delay 5 expect 1 is held", "5", "as in 5 min"),
        (EXAMPLE + ", own_dealy 5 min expect 1 is held", "own_dealy", 'did you mean "own_delay"?'),
    ],
)
def test_a_slip_is_underlined_and_helped(text, underlined, help):
    [problem] = problems(policy_of, f'use "fcfs"\n{text}', VALLEY)
    assert marked(problem) == underlined
    assert help in problem.help


def test_a_let_about_a_moving_zone_can_be_read_of_another_train():
    assert policy_of(f"zone near 1 ahead\nlet busy = count near.trains > 1\n{SOME}other.busy", VALLEY).rules
