import json
import re

import dispatch
from tests.support import command, stations, trains, write_line

OPTIONS = ["--runs", 4, "--rounds", 3, "--workers", 1]


def test_a_needless_wait_is_tuned_away_and_the_comments_stay(tmp_path):
    rules = (
        "# Our own.\nlet pause = 9 min tunable from 1 min to 10 min  # too long?\n"
        "rule r: hold freight when train.waiting < pause\n"
    )
    line = write_line(tmp_path / "line", stations(A="*", B="*"), trains("F freight 08:00 A B"), rules)
    result = json.loads(command("tune", line, "--out", tmp_path / "tuned.rules", *OPTIONS, "--json").stdout)
    assert (tmp_path / "tuned.rules").read_text() == rules.replace("9 min", "1 min")
    assert (result["improved"], result["gain"]["mean"], result["first_unseen_seed"]) == (True, 480, 4)


def test_a_constant_of_a_used_file_is_set_in_the_new_one(tmp_path):
    line = write_line(tmp_path / "line", stations(A="*", B="*"), trains("F freight 08:00 A B"), 'use "base"')
    (line / "base.rules").write_text(
        "let pause = 9 min tunable from 0 s to 9 min\nrule r: hold freight when train.waiting < pause"
    )
    command("tune", line, "--out", tmp_path / "tuned.rules", *OPTIONS)
    assert dispatch.simulate(dispatch.load_line(line), dispatch.load_policy(tmp_path / "tuned.rules")).holds == []


def test_it_says_so_when_there_is_nothing_to_gain(tmp_path):
    line = write_line(tmp_path / "line", stations(A="*", B="*"), trains("F freight 08:00 A B"))
    output = command("tune", line, "--rules", "expert-score", "--out", tmp_path / "tuned.rules", *OPTIONS).output
    assert "did not improve the policy by more than the noise" in output
    command("tune", line, "--rules", "fcfs", "--out", tmp_path / "tuned.rules", code=2)


def test_tuned_weights_replace_the_experts_marks(tmp_path):
    rules = (
        "score s:\n criterion a experts 3 tunable from 0 to 1 points train.length / 100 m\n"
        " criterion b experts 1 points train.rank\nprefer highest s"
    )
    timetable = trains("F freight 08:00 A B length=200 run=30min", "P passenger 08:00 B A length=100 run=1min")
    line = write_line(tmp_path / "line", stations(A="*", B="*"), timetable, rules)
    (line / "rare.toml").write_text('[[random_delay]]\nprobability = 0.01\nmean = "1 min"')
    command("tune", line, "--disturb", "rare", "--out", tmp_path / "tuned.rules", *OPTIONS)
    # The quick train goes first once a is under b's 0.25.
    a, b = map(float, re.findall(r"weight ([\d.]+)", (tmp_path / "tuned.rules").read_text()))
    assert a < b == 0.25
