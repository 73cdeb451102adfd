import pytest

from dispatch.formats.line_folder import load_line
from dispatch.formats.policy_file import load_policy, shipped_policies
from dispatch.language.checking.warnings import warnings_about
from tests.support import folder_of, marked, policy_of, stations

VALLEY = load_line("valley").facts
WITH_COLUMNS = folder_of(
    stations(A="*", B="*"),
    """
    train,category,station,departure,run,curfew,urgent
    F,freight,A,08:00,,22:00,yes
    F,freight,B,,10 min,,
    """,
).facts

HOLD = "rule r: hold freight when "
LINK = 'connection c: from "212" to "211" at "Birch"'
BLIND = "some other in approaching has train.delay > 10 min"


def warnings(text):
    return [problem.message for problem in warnings_about(policy_of(text, VALLEY), VALLEY)]


def in_full(text, facts=VALLEY):
    return [(marked(p), p.message, p.help) for p in warnings_about(policy_of(text, facts), facts)]


def places(text, facts=VALLEY):
    return [place for place, _, _ in in_full(text, facts)]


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


def test_a_search_that_never_reads_its_train():
    message = 'this search never reads "other", so it asks the same of every train'
    assert in_full(HOLD + BLIND) == [("train.delay", message, 'did you mean "other.delay"?')]


@pytest.mark.parametrize(
    ("condition", "underlined", "help"),
    [
        ("no x in approaching has train is passenger", "train is passenger", 'did you mean "x is passenger"?'),
        ("every x in approaching has train.rank > 1", "train.rank", 'did you mean "x.rank"?'),
        ("count(x in all_trains has late) > 2\nlet late = train.delay > 1 min", "late", 'did you mean "x.late"?'),
        (
            "some x in approaching has some y in all_trains has y.running",
            "some y in all_trains has y.running",
            'ask something of x, or write "count approaching > 0" beside it',
        ),
    ],
)
def test_every_kind_of_search_must_read_its_train(condition, underlined, help):
    assert [(place, advice) for place, _, advice in in_full(HOLD + condition)] == [(underlined, help)]


@pytest.mark.parametrize(
    "text",
    [
        f"{LINK} when {BLIND}",
        f'route t: send freight to "1" unless {BLIND}',
        f'route t: send freight to ("1" if ({BLIND}) else "2")',
        f"{HOLD} section.occupied\nwaive r when {BLIND}",
        f"let b = {BLIND}\n{HOLD} b and section.occupied\nprefer b",
        f"score s: criterion c weight 1 points 1 if ({BLIND}) else 0\nprefer highest s",
        f'prefer {BLIND} at "Birch"',
    ],
)
def test_a_place_is_pointed_out_once_wherever_it_is(text):
    assert places(text) == ["train.delay"]


def test_a_let_that_is_not_used_yet_is_looked_at_too():
    assert places(f"let b = {BLIND}") == ["b", "train.delay"]


def test_a_file_that_is_used_is_left_in_peace(tmp_path):
    theirs = f"look ahead 1 h\n{HOLD}now + 1 h > 22:00 and {BLIND} unless train.waiting > 1 h"
    (tmp_path / "theirs.rules").write_text(theirs)
    (tmp_path / "mine.rules").write_text('use "theirs"')
    assert len(warnings(theirs)) == 4
    assert warnings_about(load_policy(tmp_path / "mine.rules", VALLEY), VALLEY) == []


def test_a_computed_time_with_one_bound_on_the_clock():
    assert in_full(HOLD + "train.clears_line_at > 22:00") == [
        (
            "train.clears_line_at > 22:00",
            "this turns false once train.clears_line_at is past midnight, as 22:00 means that time on any day",
            'give both ends, as in "between 22:00 and 05:00", or compare with a column of times',
        )
    ]


@pytest.mark.parametrize(
    ("condition", "answer", "hours"),
    [
        ("now + 3 h >= 22:00", "false", "22:00 and 05:00"),
        ("23:00 < now + 3 h", "false", "23:00 and 05:00"),
        ("now + 3 h < 22:00", "true", "05:00 and 22:00"),
        ("06:00 >= now + 3 h", "true", "22:00 and 06:00"),
        ("now + 3 h > shut\nlet shut = 22:00", "false", "shut and 05:00"),
        ("(1 if now + 3 h > 22:00 else 2) > train.rank", "false", "22:00 and 05:00"),
    ],
)
def test_the_hours_suggested_keep_the_authors_bound(condition, answer, hours):
    [(_, message, help)] = in_full(HOLD + condition)
    assert message.startswith(f"this turns {answer} once now + 3 h")
    assert f'"between {hours}"' in help


@pytest.mark.parametrize("other", ["now + 3 h > 23:00", "now + 2 h < 05:00"])
def test_a_bound_on_the_same_side_or_on_another_time_is_no_partner(other):
    assert places(f"{HOLD}now + 3 h > 22:00 or {other}") == ["now + 3 h > 22:00", other]


@pytest.mark.parametrize(
    "condition",
    [
        "some other in approaching has true",
        "count approaching > 1",
        "some other in approaching has train.wait_for(other) < 5 min",
        "some x in approaching has some y in all_trains has y outranks x",
        "now > 22:00",
        "t > 22:00\nlet t = now",
        "train.clears_line_at between 22:00 and 05:00",
        "train.clears_line_at > 25:00",
        "train.clears_line_at > train.curfew",
        "train.curfew > 21:00",
        "now + 3 h > 22:00 or now + 3 h < 05:00",
        "now + 3 h > 08:00 unless now + 3 h > 10:00",
        "late or early\nlet late = now + 3 h > 22:00\nlet early = now + 3 h < 05:00",
        "(1 if now + 3 h < 05:00 else 2 if now + 3 h < 22:00 else 1) > train.rank",
        "train.waiting < 5 min",
        "train.waiting < 5 min unless section.occupied",
        "train.waiting > 1 min unless train.waiting > 5 min",
        "section.occupied and train.waiting > 5 min",
        "section.occupied unless train.waiting > train.slack",
        "section.occupied unless train.waiting > 5 min and train.urgent",
        "section.occupied unless train.waiting > 1 h at most 5 min",
        "some other in approaching has other.waiting < 5 min",
        "delay > 1 min\nlet delay = train.delay * 2",
        "some other in approaching has other.delay > delay\nlet delay = 5 min",
        "some other in approaching has other.slack > 1 min\nlet slack = train.delay",
        "delay\nlet delay = some other in approaching has other.delay > 1 min",
    ],
)
def test_what_only_looks_like_a_slip_is_left_in_peace(condition):
    assert in_full(HOLD + condition, WITH_COLUMNS) == []


def test_waiting_as_a_limit():
    assert in_full(HOLD + "section.occupied unless train.waiting > 90 min") == [
        (
            "train.waiting > 90 min",
            "train.waiting counts all waiting here, and not only that under rule r",
            'to limit rule r, give it "at most 90 min" instead',
        )
    ]


@pytest.mark.parametrize(
    ("text", "underlined", "limit"),
    [
        (HOLD + "section.occupied unless 1 h <= train.waiting", "1 h <= train.waiting", "1 h"),
        (HOLD + "section.occupied unless train.waiting >= 2 * p\nlet p = 1 h", "train.waiting >= 2 * p", "2 * p"),
        (HOLD + "section.occupied unless tired\nlet tired = train.waiting > 1 h", "tired", "1 h"),
        (HOLD + "section.occupied unless train.rank > 1 or train.waiting > 1 h", "train.waiting > 1 h", "1 h"),
        (HOLD + "section.occupied when train.waiting < 1 h", "train.waiting < 1 h", "1 h"),
        (HOLD + "section.occupied\nwaive r when train.waiting > 1 h", "train.waiting > 1 h", "1 h"),
        (LINK + " unless train.waiting > 1 h", "train.waiting > 1 h", "1 h"),
        ('route t: send freight only to "1" unless train.waiting > 1 h', "train.waiting > 1 h", "1 h"),
    ],
)
def test_the_limit_suggested_is_the_authors_own(text, underlined, limit):
    [(place, _, help)] = in_full(text)
    assert place == underlined
    assert f'"at most {limit}"' in help


def test_a_least_wait_stays_one_when_it_is_waived():
    assert warnings('rule r: hold freight unless train.waiting > 5 min\nwaive r when train.id == "211"') == []


@pytest.mark.parametrize(("name", "winner"), [("running", "the built-in word"), ("urgent", "the timetable's column")])
def test_a_let_that_is_hidden_after_a_dot(name, winner):
    text = f"let {name} = train.rank > 1\n{HOLD}{name} and some other in approaching has other.{name}"
    assert in_full(text, WITH_COLUMNS) == [
        (
            f"other.{name}",
            f'other.{name} reads {winner} "{name}", and not your let {name}',
            f"give the let another name, such as my_{name}, to read it of another train",
        )
    ]


@pytest.mark.parametrize(
    "text",
    [
        LINK,
        'route t: send freight to "1"\nroute u: send freight only to "2"',
        'route t: send freight to "1" unless train.waiting > 1 h',
        f'route t: send any train to "1" when train.rank > 0\n{HOLD}train.rank > 1',
        f'route t: send freight to "1" when train.rank > 1\n{HOLD}train.rank > 0',
        f"{LINK} when train.rank > 1\nrule r: hold any train when train.rank > 0",
        "rule r: hold freight at most 5 min",
        f"{HOLD}train.delay > 1 min at most 9 min\nrule s: hold freight when train.delay > 5 min",
        # r starts 4 min before s, so it lets go after s has held for 5 of its 8 min.
        f"{HOLD}train.delay > 1 min at most 9 min\nrule s: hold freight when train.delay > 5 min at most 8 min",
        f"look ahead 1 h\n{HOLD}some other in approaching has other.saving > 1 min",
    ],
)
def test_nothing_uncertain_is_said_of_routes_connections_and_limits(text):
    assert warnings(text) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('route t: send freight to "1" when train is passenger', "route t can never apply"),
        (f"{LINK} when train.delay < 0 s", "connection c can never hold a train"),
        (f"{HOLD}section.occupied at most 0 s", "rule r can never hold a train"),
        ('route t: send freight to "1" at most 5 min', 'route t holds no train, so "at most" has nothing to limit'),
        ("look ahead 1 h", "no rule looks ahead"),
        (f"{LINK}\n{LINK.replace('c:', 'd:')}", "connection d is covered by connection c (test.rules:1)"),
        (
            f"{HOLD}section.occupied at most 5 min\nrule s: hold freight when section.occupied",
            "rule r is covered by rule s (test.rules:2)",
        ),
        (
            f"{HOLD}section.occupied at most 5 min\nrule s: hold any train when section.occupied at most 9 min",
            "rule r is covered by rule s (test.rules:2)",
        ),
    ],
)
def test_what_is_certain_of_routes_connections_and_limits(text, message):
    assert warnings(text) == [message]
