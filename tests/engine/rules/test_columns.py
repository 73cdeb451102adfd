"""Rules that read the user's own columns. Every section takes 10 minutes."""

import pytest

from tests.support import holds, run_of, stations, times

LINE = stations(A="*", B=2, C=2, D="*")


def run(condition, cells, start="08:00"):
    rows = [
        f"F,{station},{'' if place else start},10 min,{cell}"
        for place, (station, cell) in enumerate(zip("ABCD", cells, strict=True))
    ]
    return run_of(
        LINE,
        "\n".join(["train,station,departure,run,x", *rows]),
        f"rule r: hold any train when {condition} at most 1 min",
    )


def held_at(*arguments, **keywords):
    return "".join(hold.place for hold in run(*arguments, **keywords).holds)


def test_a_value_holds_from_its_call_until_the_next_and_a_call_has_only_its_own():
    assert held_at("train.x == 2", ["", "2", "", "3"]) == "BC"
    assert held_at("train.x == 2", ["1", "2", "1", ""]) == "B"
    assert held_at("call.x == 2", ["", "2", "", ""]) == "B"


@pytest.mark.parametrize(
    ("start", "cell", "minutes_ahead"),
    [
        ("21:00", "22:00", 60),
        ("23:30", "00:15", 45),
        ("08:00", "22:00", 840),
        ("47:30", "00:15", 45),
        ("24:10", "23:50", -20),
        ("23:00", "25:00", 120),
        ("21:00", "22:00:00", 60),
    ],
)
def test_a_time_is_on_the_trains_own_day(start, cell, minutes_ahead):
    assert held_at(f"train.x - now == {minutes_ahead} min", [cell, "", "", ""], start) == "A"


def test_a_blank_time_is_neither_past_nor_to_come():
    assert held_at("now < train.x or now >= train.x", ["", "", "09:00", ""]) == "C"


def test_a_column_of_times_is_still_text_where_it_is_compared_with_text():
    assert held_at('call.x == "22:00"', ["", "22:00", "", ""]) == "B"


def test_a_column_of_train_numbers_is_compared_with_ids():
    timetable = "train,station,departure,run,after\n7,A,08:00,,12\n7,B,,10 min,\n12,D,08:05,,\n12,C,,10 min,"
    result = run_of(LINE, timetable, "rule r: hold any train when some other in all_trains has other.id == train.after")
    assert holds(result, "7") == ["A 08:00-08:15 rule r 12"]
    assert times(result, "12") == "D 08:05, C 08:15"
