from itertools import combinations
from math import atan, cos, inf, sin

import pytest

from dispatch.report.labels import Mark, Spot, half_length, place_labels, zoom_to_flatten, zoom_to_widen
from dispatch.report.printed_graph import _first_in_view
from tests.browser import needs_browser, opened
from tests.support import command


def down(start):
    """400 pixels in 400 seconds, so at a zoom of 1 the line is at 45 degrees."""
    return [[(start, 0), (start + 400, 400)]]


def zooms(trains, marks=(), stretch=1):
    return [[spot.zoom for spot in label.spots] for label in place_labels(trains, marks, 400, stretch)]


def test_letters_have_their_own_widths():
    assert half_length("1234") == 12.8
    assert half_length("IC 5") == 10.9  # (4 + 7.5 + 4 + 6.4) / 2, rounded
    assert half_length("\u6771\u4eac") == 10


def test_a_line_flattens_and_two_lines_part_as_the_zoom_grows():
    # 50 pixels along a line that rises 30 go 40 across. At 2 seconds a pixel, those 40 pixels are 60 seconds.
    assert zoom_to_flatten(50, 2, 30) == pytest.approx(40 / 60)
    assert (zoom_to_flatten(50, 2, 50), zoom_to_flatten(50, 2, 0)) == (0, inf)
    # At 3/4 of a pixel a second, lines 20 seconds apart are 15 pixels apart across, and 4/5 of that squarely.
    assert zoom_to_widen(20, 1, 12) == pytest.approx(0.75)
    assert zoom_to_widen(12, 1, 12) == inf


def test_a_train_alone_is_named_in_the_middle_of_its_run_from_100_pixels_an_hour():
    assert place_labels([("1", down(0))], [], 400)[0].spots == [Spot(200, 200, 1, 0.02778)]
    assert place_labels([], [], 400) == []


def test_a_following_train_is_named_once_there_are_11_pixels_between_the_lines():
    # 11, 60 and 61 make a right-angled triangle.
    assert zooms([("1234", down(0)), ("5678", down(61))]) == [[0.02778], [pytest.approx(11 / 60, abs=1e-5)]]


def test_a_flatter_graph_needs_more_zoom():
    # At half the height the pace is 2, and the root of 61 squared less 22 squared is 56.89.
    assert zooms([("1234", down(0)), ("5678", down(61))], stretch=0.5)[1] == [pytest.approx(11 / 56.89, abs=1e-4)]


def test_of_two_trains_that_cross_at_their_only_spots_one_is_named():
    assert zooms([("1", down(0)), ("2", [[(0, 400), (400, 0)]])]) == [[0.02778], []]


def test_a_name_waits_until_it_is_clear_of_a_hold_mark():
    # The mark's corner is 25 seconds after the line, and 11 + 4 pixels are needed: a triangle of 15, 20 and 25.
    assert zooms([("1234", down(0))], [Mark(229, 300, 200, 0)]) == [[0.75]]
    assert zooms([("1234", down(0))], [Mark(100, 300, 200, 0)]) == [[]]


def test_the_drawing_takes_the_first_spot_in_view_whose_zoom_is_reached():
    cut_off, too_soon, good = Spot(5, 10, 1, 0), Spot(100, 20, 1, 1.5), Spot(200, 30, -1, 1)
    assert _first_in_view({"half": 10, "spots": [cut_off, too_soon, good, Spot(300, 40, 1, 0)]}, 0, 1) == (200, 30, -45)
    assert _first_in_view({"half": 10, "spots": [cut_off, too_soon]}, 0, 1) is None


def corners(half, spot, zoom, stretch):
    """Of the letters, which stand from 1 to 10.5 pixels off the line."""
    angle = atan(stretch / (spot.pace * zoom))
    return [
        complex(spot.time * zoom, spot.y * stretch) + complex(along, -off) * complex(cos(angle), sin(angle))
        for along, off in ((-half, 1), (half, 1), (half, 10.5), (-half, 10.5))
    ]


def overlap(one, other):
    for side in (one[1] - one[0], one[2] - one[1], other[1] - other[0], other[2] - other[1]):
        first, second = ([(corner / side).real for corner in box] for box in (one, other))
        if max(first) <= min(second) or max(second) <= min(first):
            return False
    return True


@pytest.mark.parametrize("stretch", [0.7, 1, 2])
def test_no_two_trains_spots_touch_at_any_zoom(stretch):
    trains = []
    for number in range(24):
        heights = range(0, 401, 50) if number % 2 else range(400, -1, -50)
        line = [(number * 173 + place * (60 + number * 37 % 200), y) for place, y in enumerate(heights)]
        trains.append(("8" * (1 + number * 5 % 17), [line]))
    labels = place_labels(trains, [], 400, 0.7)
    for zoom in (0.02 * 1.5**step for step in range(14)):
        shown = [[corners(half, spot, zoom, stretch) for spot in spots if spot.zoom <= zoom] for half, spots in labels]
        assert any(shown)
        for ones, others in combinations(shown, 2):
            assert not any(overlap(one, other) for one in ones for other in others)


@needs_browser
def test_the_page_names_trains_when_zoomed_and_panned(tmp_path):
    command("run", "valley", "--out", tmp_path / "run")
    with opened((tmp_path / "run" / "report.html").as_uri()) as page:
        for button in ("Zoom in", "Zoom in", "Later", "Zoom in"):
            page.get_by_role("button", name=button).click()
            assert page.locator("#graph .label").count() >= 0.7 * page.locator("#graph .reach").count() > 0
