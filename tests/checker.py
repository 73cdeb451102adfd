"""An independent check of a run's records against the line: nothing shared, nothing early, no wait unexplained."""

from collections import defaultdict
from itertools import combinations, pairwise


def check_run(run):
    assert run.summary["finished"] == run.summary["trains"], run.summary["stopped"]
    _check_stations(run)
    _check_sections(run)
    _check_closures(run)
    for train in run.scenario.timetable.trains:
        _check_waits(run, train)


def _seconds(spans):
    merged = []
    for start, end in sorted(span for span in spans if span[1] > span[0]):
        if merged and start <= merged[-1][1]:
            merged[-1][1] = max(end, merged[-1][1])
        else:
            merged.append([start, end])
    return merged


def _section(line, one, other):
    return line.sections[line.find_section(one, other)]


def _check_waits(run, train):
    """The timetable must list every station with `run` and `dwell`."""
    line, rows = run.scenario.line, run.movements[train.name]
    assert [row.station for row in rows] == [call.station for call in train.calls]
    pattern = run.scenario.railway.patterns[run.scenario.railway.network.numbers[train.name]]
    holds = run.holds_by_train.get(train.name, [])
    waits = [(train.calls[0].departure, rows[0].departure)]
    assert rows[0].departure >= max(train.calls[0].departure, rows[0].arrival + train.calls[0].dwell)
    for place, (call, before, row) in enumerate(zip(train.calls[1:], rows, rows[1:], strict=False)):
        # The models' own times are tested by hand elsewhere.
        modelled = _section(line, before.station, row.station).running != "timetable"
        earliest = before.departure + (pattern.runs[place] if modelled else call.run)
        crowded = line.stations[line.number(row.station)].passengers
        ready = max(row.arrival + (pattern.dwells[place + 1] if crowded else call.dwell), call.departure or 0)
        assert row.arrival >= earliest >= before.departure + call.run
        assert row.departure >= ready
        waits.append((ready, row.departure))
        on_the_way = _seconds((h.start, h.end) for h in holds if h.call == place and h.place not in line.names)
        assert sum(end - start for start, end in on_the_way) == row.arrival - earliest
        assert all(before.departure <= start and end <= row.arrival for start, end in on_the_way)
    assert _seconds(waits) == _seconds((hold.start, hold.end) for hold in holds if hold.place in line.names)
    for hold in holds:
        assert hold.end > hold.start
        assert bool(hold.rule) == (hold.cause == "rule") or hold.cause == "precedence"
        assert hold.blocked_by or hold.cause not in ("occupied", "precedence", "stock")
    if train.follows:
        assert rows[0].departure >= run.movements[train.follows][-1].arrival + line.turn_time


def _check_stations(run):
    line, uses = run.scenario.line, defaultdict(list)
    for rows in run.movements.values():
        for row in rows:
            if line.stations[line.number(row.station)].tracks is not None:
                uses[row.station, row.track].append((row.arrival, row.departure))
    for spans in uses.values():
        for (_, left), (came, _) in pairwise(sorted(spans)):
            assert came >= left


def _passages(run):
    line, uses = run.scenario.line, defaultdict(list)
    for train in run.scenario.timetable.trains:
        for before, row in pairwise(run.movements[train.name]):
            tracks = line.stations[line.number(row.station)].tracks or ()
            overhangs = any(track.name == row.track and (track.length or 1e9) < (train.length or 0) for track in tracks)
            key = (line.find_section(before.station, row.station), before.section_track)
            uses[key].append(
                (before.departure, row.arrival, row.departure if overhangs else row.arrival, row.station, train)
            )
    return uses


def _check_sections(run):
    line = run.scenario.line
    for (number, _), uses in _passages(run).items():
        section = line.sections[number]
        room = section.capacity or len(section.blocks) or 1
        uses.sort(key=lambda use: use[:3])
        for first, second in combinations(uses, 2):
            if first[4] is second[4] or second[4].follows == first[4].name:
                continue
            if room == 1 or first[3] != second[3]:
                assert second[0] >= first[2] + line.setup_time, "two trains met in a section"
            else:
                assert second[1] >= first[2], "a train overtook another in a section"
        for entered, *_ in uses:
            assert sum(use[0] <= entered < use[2] for use in uses) <= room


def _check_closures(run):
    line = run.scenario.line
    for closure in run.scenario.disturbances.closures:
        for (number, track), uses in _passages(run).items() if not closure.station and not closure.block else ():
            if number in closure.sections(line) and closure.track in (None, track):
                assert not any(closure.start <= use[0] < closure.end for use in uses), (
                    "a train entered a closed section"
                )
