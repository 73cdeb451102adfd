from dispatch.formats.toml_file import parse_toml
from dispatch.model.line import Line
from tests.support import command, holds, problems, run_of, stations, times, trains, write_line

#  The throat of Shmal's Fig. 3 and 4. Its elements 12, 11, 8 and 9 are the tracks 4, II, I and 3.
#
#  entry   1 --- 2 ------- 3 --- 11
#           \             / \--- 12
#            4          10
#             \        /
#  outlet  5 --- 6 --- 7 --- 8
#                       \--- 9
FIGURE_4 = """
    [station.throat]
    links = [
        ["A in", "1", "2", "3", "track 4"], ["3", "track II"], ["1", "4", "6", "7", "track I"], ["7", "track 3"],
        ["A out", "5", "6", "10", "3"],
    ]
"""
TRACKS = '[{ name = "4" }, { name = "II" }, { name = "I" }, { name = "3" }]'
DOUBLE = '[[section]]\nfrom = "A"\nto = "B"\ntracks = 2'

FIGURE_2 = ["1111111000"] * 4 + ["1111111100"] * 2 + ["1111111111", "0000111111", "0000011111", "0000001111"]


def test_the_routes_of_figure_4_and_their_hostility():
    line = parse_toml(stations(A="*", B=(TRACKS, FIGURE_4)), "line.toml", Line)
    routes = line.routes(1)
    assert [(route.name, " ".join(route.elements)) for route in routes] == [
        ("A to 4", "1 2 3 track 4"),
        ("A to II", "1 2 3 track II"),
        ("A to I", "1 4 6 7 track I"),
        ("A to 3", "1 4 6 7 track 3"),
        ("4 to A", "track 4 3 10 6 5"),
        ("II to A", "track II 3 10 6 5"),
        ("I to A", "track I 7 6 5"),
        ("3 to A", "track 3 7 6 5"),
    ]
    # Only the arrivals over 2 and 3 and the departures over 7 share nothing.
    table = ["".join(str(int(mark)) for mark in row) for row in line.stations[1].throat.table(routes)]
    assert table == ["11111100"] * 2 + ["11111111"] * 4 + ["00111111"] * 2


def by_hand(rows):
    listed = ", ".join(
        f'{{ name = "{n}", {"from" if n <= 5 else "to"} = "A", track = "{(n - 1) % 5 + 1}" }}' for n in range(1, 11)
    )
    return stations(
        A="*", B=(5, f"[station.throat]\nroutes = [{listed}]\nhostility = {[' '.join(row) for row in rows]}")
    )


def test_the_table_of_figure_2_is_refused_for_its_asymmetry():
    [problem] = problems(parse_toml, by_hand(FIGURE_2), "line.toml", Line)
    assert problem.message == "the hostility table is not symmetric at routes 6 and 9"
    assert problem.quote.startswith("hostility")


def test_mended_it_is_taken_as_given():
    line = parse_toml(by_hand([*FIGURE_2[:8], "0000001111", FIGURE_2[9]]), "line.toml", Line)
    assert line.stations[1].throat.table(line.routes(1))[0] == [True] * 7 + [False] * 3


def test_a_hostile_route_waits_until_the_other_is_released():
    timetable = trains("in freight 08:00 A B", "out freight 08:09:45 B A")
    run = run_of(stations(A="*", B=(TRACKS, FIGURE_4), more=DOUBLE), timetable)
    # "A to 4" is set 30 s before the arrival and released 20 s after. "II to A" shares element 3 with it.
    assert holds(run, "out") == ["B 08:09:45-08:10:20 occupied in"]
    assert run.holds[0].subject == "route A to 4 at B"


def test_a_lock_keeps_a_route_from_being_set():
    throat = (
        '[station.throat]\nlinks = [["A", "w", "track 1"], ["w", "track 2"]]\n'
        'locks = [{ route = "A to 2", needs_free = ["track 1"] }]'
    )
    run = run_of(stations(A="*", B=(2, throat)), trains("1 freight 08:00 A B+30min", "2 freight 08:11 A B"))
    assert times(run, "2") == "A 08:11, B 08:40:30"


def test_rules_read_routes_and_aspects():
    rules = 'rule r: hold freight when "A to 4" in next_station.routes or section.aspect == "yellow"'
    line = stations(A="*", B=(TRACKS, FIGURE_4), more=DOUBLE + "\nblocks = 5")
    run = run_of(line, trains("1 passenger 08:00 A B+1min", "2 freight 08:03 A B", "3 freight 08:09 A B"), rules)
    assert holds(run, "2") == ["A 08:03-08:04 rule r 1"]
    assert holds(run, "3")[0].startswith("A 08:09-08:10:20 rule r")


def test_a_link_that_leads_nowhere_is_named():
    [problem] = problems(
        parse_toml, stations(A="*", B=(2, '[station.throat]\nlinks = [["A", "w", "trak 1"]]')), "f", Line
    )
    assert (problem.message, problem.help) == ('"trak 1" leads to no track', 'did you mean "track 1"?')


def test_the_command_prints_the_table(tmp_path):
    line = write_line(tmp_path, stations(A="*", B=(TRACKS, FIGURE_4)), trains("1 freight 08:00 A B"))
    rows = [" ".join(row.split()) for row in command("routes", line).output.splitlines()]
    assert "1 A to 4 1, 2, 3, track 4 x x x x x x . ." in rows
