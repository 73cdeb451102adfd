"""Where trains' names go on the time-distance graph, at every zoom.

As on a map, each train has a few spots, and each spot a least zoom. Whoever draws the graph takes a train's first spot
that is in view and whose zoom is reached, and needs to know nothing of the other trains.

A zoom is pixels per second. A pace is seconds per pixel of height, negative for a train that goes up the graph.
A label lies along its train's line, on the upper side, so it turns flatter as the zoom grows.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import ceil, hypot, inf, sqrt
from typing import NamedTuple

from dispatch.report.graph import Point

# In pixels: how far a label stands out from its line, and a hold mark from its middle.
THICKNESS = 11
MARK_REACH = 4
# The twelfths of its journey at which a train has a spot, best first. Early spots keep up and down trains apart.
TWELFTHS = (0, 4, 8, 2, 6, 11, 1, 3, 5, 7, 10, 9)
# No label is shown on a graph narrower than this, which limits how far away a label looks for others.
PIXELS_A_TRAIN = 2
PIXELS_A_RUN = 100
# A train that is already named gets each further spot only once its line is this many pixels wider.
PIXELS_A_SPOT = 30

Leg = tuple[Point, Point]


class Spot(NamedTuple):
    """The middle of a train's run between two stations, and the least zoom at which its name fits there."""

    time: float
    y: float
    pace: float
    zoom: float


class Label(NamedTuple):
    """Half the length of a train's name in pixels, and its spots, best first."""

    half: float
    spots: list[Spot]


class Mark(NamedTuple):
    """A hold mark, drawn `shift` pixels below `y`."""

    start: int
    end: int
    y: float
    shift: float


def place_labels(
    trains: Sequence[tuple[str, list[list[Point]]]], marks: Sequence[Mark], height: float, stretch: float = 1
) -> list[Label]:
    """A label for each name and line. They stay clear however far beyond `stretch` the heights are multiplied."""
    if not trains:
        return []
    labels = [Label(half_length(name), []) for name, _ in trains]
    legs = [
        _chosen_legs(pieces, label.half / stretch, height) for label, (_, pieces) in zip(labels, trains, strict=True)
    ]
    span = max(pieces[-1][-1][0] for _, pieces in trains) - min(pieces[0][0][0] for _, pieces in trains)
    least = max(PIXELS_A_RUN, PIXELS_A_TRAIN * len(trains)) / max(span, 3600)
    journeys = [max(1, pieces[-1][-1][0] - pieces[0][0][0]) for _, pieces in trains]
    sheet = Sheet(marks, height, stretch, max(label.half for label in labels))
    # In each round every train gets one more spot, and those that need the most zoom so far choose first.
    needs = [inf] * len(trains)
    for choice in range(max(map(len, legs))):
        for train in sorted(range(len(trains)), key=needs.__getitem__, reverse=True):
            if choice < len(legs[train]):
                wanted_from = choice * PIXELS_A_SPOT / journeys[train]
                zoom = wanted_from if needs[train] < wanted_from else least
                needs[train] = min(needs[train], sheet.add(labels[train], legs[train][choice], zoom))
    return labels


def half_length(name: str) -> float:
    """A generous guess for a sans-serif font of 10 px."""
    return round(sum(map(_letter_width, name)) / 2, 1)


@cache
def _letter_width(letter: str) -> float:
    if letter in " .,:-/()Ifijlrt":
        return 4
    if letter in "MWmw" or letter >= "\u2e80":
        return 10
    return 7.5 if letter.isupper() else 6.4


def _chosen_legs(pieces: list[list[Point]], margin: float, height: float) -> list[Leg]:
    """Legs spread over the journey, from the first whose middle is `margin` from the graph's top and bottom."""
    legs = [leg for piece in pieces for leg in pairwise(piece) if leg[0][1] != leg[1][1]]
    middles = ((start[1] + end[1]) / 2 for start, end in legs)
    first = next((place for place, y in enumerate(middles) if margin < y < height - margin), 0)
    places = dict.fromkeys([(first + len(legs) * twelfth // 12) % len(legs) for twelfth in TWELFTHS])
    return [legs[place] for place in places]


@dataclass(slots=True)
class Strip:
    """What a label at a spot covers, with `y` and `pace` stretched. From `zoom` on it is within `top` and `bottom`."""

    label: Label
    time: float
    y: float
    pace: float
    half: float
    zoom: float = 0
    top: float = 0
    bottom: float = 0

    def show_from(self, zoom: float) -> None:
        rise = self.half / hypot(1, self.pace * zoom)
        corner = hypot(self.half, THICKNESS)
        above = corner if corner < rise + THICKNESS else rise + THICKNESS
        self.zoom, self.top, self.bottom = zoom, self.y - above, self.y + rise


class Sheet:
    """The marks and the strips given out so far, filed by height and then by time so that few need comparing."""

    def __init__(self, marks: Sequence[Mark], height: float, stretch: float, longest_half: float) -> None:
        self.height, self.stretch, self.longest_half = height * stretch, stretch, longest_half
        # The marks at one height, joined where they overlap so that their ends are in order too.
        self._marks: dict[float, tuple[list[int], list[int]]] = {}
        for mark in sorted(marks):
            starts, ends = self._marks.setdefault(mark.y * stretch + mark.shift, ([], []))
            if ends and mark.start <= ends[-1]:
                ends[-1] = max(ends[-1], mark.end)
            else:
                starts.append(mark.start)
                ends.append(mark.end)
        self._mark_heights = sorted(self._marks)
        # A band is tall enough that a strip can touch only those in its own band and the next one each way.
        self._band_height = 2 * longest_half + THICKNESS
        self._bands: defaultdict[int, tuple[list[float], list[Strip]]] = defaultdict(lambda: ([], []))

    def add(self, label: Label, leg: Leg, zoom: float) -> float:
        """Give the label a spot in the middle of the leg, at `zoom` or more. Returns its zoom: inf if it never fits."""
        (start, start_y), (end, end_y) = leg
        time, y, pace = (start + end) / 2, (start_y + end_y) / 2, (end - start or 1) / (end_y - start_y)
        strip = Strip(label, time, y * self.stretch, pace / self.stretch, label.half)
        strip.show_from(zoom)
        room = min(strip.y, self.height - strip.y)
        if strip.bottom - strip.y > room:
            strip.show_from(zoom_to_flatten(strip.half, strip.pace, room))
        if self._marks:
            self._clear_marks(strip)
        band = int(strip.y // self._band_height)
        self._clear_strips(strip, *self._bands[band])
        if strip.zoom < inf:
            # Rounded to keep the page small.
            label.spots.append(Spot(time, round(y * 100) / 100, round(pace * 1e4) / 1e4, ceil(strip.zoom * 1e5) / 1e5))
            for near in (band - 1, band, band + 1):
                times, strips = self._bands[near]
                place = bisect_left(times, time)
                times.insert(place, time)
                strips.insert(place, strip)
        return strip.zoom

    def _clear_marks(self, strip: Strip) -> None:
        """Raise the strip's zoom until it touches no mark."""
        first = bisect_left(self._mark_heights, strip.top - MARK_REACH)
        last = bisect_left(self._mark_heights, strip.bottom + MARK_REACH)
        for y in self._mark_heights[first:last]:
            starts, ends = self._marks[y]
            # The marks that matter are those either side of where the train's line passes their height.
            after = bisect_left(ends, strip.time + (y - strip.y) * strip.pace)
            for place in range(max(0, after - 1), min(after + 1, len(ends))):
                cleared = zoom_to_clear_mark(strip, starts[place], ends[place], y)
                if cleared > strip.zoom:
                    strip.show_from(cleared)

    def _clear_strips(self, strip: Strip, times: list[float], strips: list[Strip]) -> None:
        """Raise the strip's zoom until it touches none that is shown, working outwards until they are too far off."""
        reach = strip.half + self.longest_half + 2 * THICKNESS
        after = bisect_left(times, strip.time)
        for places in (range(after, len(times)), range(after - 1, -1, -1)):
            for place in places:
                other = strips[place]
                seconds = abs(other.time - strip.time)
                if seconds * strip.zoom >= reach:
                    break
                if other.top < strip.bottom and strip.top < other.bottom and other.label is not strip.label:
                    parted = zoom_to_part(strip, other)
                    # A strip that only appears once the two have parted is never in the way.
                    if parted > other.zoom and parted > strip.zoom:
                        strip.show_from(parted)


def zoom_to_flatten(half: float, pace: float, room: float) -> float:
    """From this zoom on, `half` pixels along a line rise by at most `room`."""
    if room <= 0:
        return inf
    return 0 if room >= half else sqrt((half / room) ** 2 - 1) / abs(pace)


def zoom_to_widen(seconds: float, pace: float, pixels: float) -> float:
    """From this zoom on, two lines of this pace that are `seconds` apart have `pixels` between them, squarely."""
    # Lines grow flatter as they move apart, so the distance between them has a limit.
    limit = pixels * abs(pace)
    return pixels / sqrt(seconds * seconds - limit * limit) if seconds > limit else inf


def zoom_to_part(one: Strip, other: Strip) -> float:
    """From this zoom on, two strips that share some height do not touch."""
    # How long after the one's line the other's passes the top and the bottom of the height that they share.
    top, bottom = max(one.top, other.top), min(one.bottom, other.bottom)
    apart = other.time - one.time
    at_top = apart + (top - other.y) * other.pace - (top - one.y) * one.pace
    at_bottom = at_top + (bottom - top) * (other.pace - one.pace)
    left, right = (one, other) if at_top > 0 else (other, one)
    side_by_side = inf
    if at_top * at_bottom > 0:
        # A label is to the right of a line that goes down, and to the left of one that goes up.
        between = THICKNESS * ((left.pace > 0) + (right.pace < 0))
        side_by_side = zoom_to_widen(min(abs(at_top), abs(at_bottom)), max(abs(one.pace), abs(other.pace)), between)
    halves = one.half + other.half
    end_to_end = (hypot(one.half, THICKNESS) + hypot(other.half, THICKNESS)) / abs(apart) if apart else inf
    one_above = zoom_to_flatten(halves, min(abs(one.pace), abs(other.pace)), abs(one.y - other.y) - THICKNESS)
    return min(side_by_side, end_to_end, one_above)


def zoom_to_clear_mark(strip: Strip, start: int, end: int, y: float) -> float:
    """From this zoom on, the strip does not touch a mark from `start` to `end` at height `y`."""
    passes, slack = strip.time + (y - strip.y) * strip.pace, MARK_REACH * abs(strip.pace)
    on_its_side = (start > passes) == (strip.pace > 0)
    beside = zoom_to_widen(max(start - passes, passes - end) - slack, strip.pace, MARK_REACH + THICKNESS * on_its_side)
    room = abs(y - strip.y) - MARK_REACH - (THICKNESS if y < strip.y else 0)
    return min(beside, zoom_to_flatten(strip.half, strip.pace, room))
