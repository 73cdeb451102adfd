"""Situations that trouble single-track simulators, worked by hand. Every section takes 10 minutes."""

from tests.support import delay, holds, run_of, stations, times, trains


def test_a_freight_longer_than_the_loop_meets_a_passenger_train_there():
    #  A ------ B (400 m) ------ C
    run = run_of(
        stations(A="*", B=[400, 400], C="*"), trains("F freight 08:00 A B C length=600", "P passenger 08:05 C B A")
    )
    assert times(run, "F") == "A 08:00, B 08:10-08:15, C 08:25"
    # F's tail fouls A-B until it leaves, which it does in the second that P arrives.
    assert times(run, "P") == "C 08:05, B 08:15, A 08:25"
    assert holds(run, "F") == ["B 08:10-08:15 occupied P"]


def test_the_passenger_train_waits_for_the_tail_to_clear():
    line = stations(A="*", B=[400, 400], C="*")
    run = run_of(
        line, trains("F freight 08:00 A B C length=600", "P passenger 08:05 C B A"), disturb=delay("F", "B", "9 min")
    )
    assert holds(run, "P") == ["B 08:15-08:19 occupied F"]


def test_two_freights_longer_than_the_loop_do_not_meet_there():
    line = stations(A="*", B=[400, 400], C="*")
    run = run_of(line, trains("F1 freight 08:00 A B C length=600", "F2 freight 08:01 C B A length=600"))
    assert times(run, "F1") == "A 08:00, B 08:10, C 08:20"
    assert holds(run, "F2") == ["C 08:01-08:10 guard F1", "C 08:10-08:20 occupied F1"]


def test_two_trains_approach_a_loop_with_one_free_track_in_the_same_second():
    #  A ------ B ------ C      X stands in B until 09:00
    timetable = trains("X freight 07:00 A B+110min C", "P1 passenger 08:00 A B C", "P2 passenger 08:00 C B A")
    run = run_of(stations(A="*", B=2, C="*"), timetable)
    assert times(run, "P1") == "A 08:00, B 08:10, C 08:20"
    assert times(run, "P2") == "C 08:00-08:20, B 08:30, A 08:40"
    assert holds(run, "P2") == [
        "C 08:00-08:10 occupied P1",
        "C 08:00-08:10 occupied X",
        "C 08:00-08:20 precedence P1",
        "C 08:10-08:20 occupied P1",
    ]


def test_four_trains_around_two_neighbouring_loops():
    #  A ------ B ------ C ------ D      E1, E2 ->   <- W1, W2
    timetable = trains(
        "E1 freight 08:00 A B+30min C D",
        "W1 freight 08:00 D C+30min B A",
        "E2 freight 08:10 A B C D",
        "W2 freight 08:11 D C B A",
    )
    run = run_of(stations(A="*", B=2, C=2, D="*"), timetable)
    # With B full of eastbound trains, W2 may not fill C too. It goes once E2 has passed.
    assert times(run, "E2") == "A 08:10, B 08:20, C 08:30, D 08:40"
    assert holds(run, "W2")[:2] == ["D 08:11-08:20 guard E1", "D 08:11-08:20 guard E2"]
    # At 08:40 W2, ready the longest, takes C's free track. So W1 leaves for B before E1 can leave it.
    assert times(run, "W1") == "D 08:00, C 08:10-08:40, B 08:50, A 09:00"
    assert times(run, "E1") == "A 08:00, B 08:10-08:50, C 09:00, D 09:10"
    assert times(run, "W2") == "D 08:11-08:40, C 08:50-09:00, B 09:10, A 09:20"


def test_a_train_does_not_follow_another_into_a_dead_end():
    #  A ------ B (halt) ------ C (one track)
    line = stations(A="*", B=1, C=1)
    run = run_of(line, trains("P1 passenger 08:00 A B C+5min B A", "P2 passenger 08:12 A B C"))
    assert times(run, "P1") == "A 08:00, B 08:10, C 08:20-08:25, B 08:35, A 08:45"
    assert times(run, "P2") == "A 08:12-08:45, B 08:55, C 09:05"
    assert holds(run, "P2")[0] == "A 08:12-08:25 guard P1"


def test_nor_when_the_first_comes_back_as_another_train():
    timetable = trains("P1 passenger 08:00 A B C", "R passenger 08:25 C B A follows=P1", "P2 passenger 08:12 A B C")
    run = run_of(stations(A="*", B=1, C=1), timetable)
    assert times(run, "R") == "C 08:20-08:25, B 08:35, A 08:45"
    assert times(run, "P2") == "A 08:12-08:45, B 08:55, C 09:05"


def test_a_steady_stream_does_not_starve_the_train_that_wants_the_other_way():
    stream = [f"E{n} passenger 08:{5 * n:02} A B" for n in range(10)]
    run = run_of(stations(A="*", B="*"), trains(*stream, "W freight 08:07 B A"))
    # E0 runs 08:00-08:10. E1 has been ready since 08:05, so it is next; then W, ready before E2.
    assert times(run, "W") == "B 08:07-08:20, A 08:30"
    assert times(run, "E2") == "A 08:10-08:30, B 08:40"


def test_a_train_due_to_start_where_every_track_is_taken_waits_off_the_line():
    timetable = trains("X freight 07:00 A B+60min C", "Y freight 07:10 A B+70min C", "P passenger 08:00 B A")
    run = run_of(stations(A="*", B=2, C="*"), timetable)
    assert times(run, "P") == "B 08:10, A 08:20"
    assert holds(run, "P") == ["B 08:00-08:10 occupied X", "B 08:00-08:10 occupied Y"]


def test_a_train_runs_over_midnight():
    timetable = """
        train,station,arrival,departure
        N,A,,23:50
        N,B,00:00,00:15
        N,C,24:25,
        M,C,,24:10
        M,B,24:20,
    """
    run = run_of(stations(A="*", B=2, C="*"), timetable)
    assert times(run, "N") == "A 23:50, B 24:00-24:20, C 24:30"
    assert run.delays == {"M": 0, "N": 300}
