"""What tuning changed, and whether it helped."""

from pathlib import Path
from typing import Any

from dispatch.analysis.tune.evolution import Tuned
from dispatch.language.evaluation.wording import show
from dispatch.report.terminal import say, show_table
from dispatch.report.views.study import interval


def tuned_data(tuned: Tuned) -> dict[str, Any]:
    return {
        "improved": tuned.improved,
        "values": [{"name": one.name, "before": one.value, "after": value} for one, value in tuned.values],
        "training_days": len(tuned.training),
        "training_gain": round(tuned.training_gain, 3),
        "unseen_days": len(tuned.unseen),
        "first_unseen_seed": tuned.unseen.start,
        "before": tuned.before.figures(),
        "gain": tuned.gain.figures(),
    }


def show_tuned(tuned: Tuned, out: Path) -> None:
    show_table(
        ["Tunable", "Before", "After"],
        ([one.name, show(one.value, one.type), show(value, one.type)] for one, value in tuned.values),
    )
    say(
        f"\nOn {len(tuned.unseen)} days that it did not train on, weighted delay was "
        f"{interval(tuned.before, 60)} min a day."
    )
    say(f"Tuning gained {interval(tuned.gain, 60)} min a day (95% interval).")
    if tuned.improved:
        say("That is more than the noise.", "bold")
    else:
        say(
            "Tuning did not improve the policy by more than the noise."
            + " The values were left as they were." * (tuned.gain.value <= 0),
            "bold",
        )
    say(f"Written to {out}.")
