"""What `dispatch test` found."""

from dispatch.analysis.examples.judging import Trial
from dispatch.model.units import plural


def trial_text(trial: Trial) -> str:
    lines = []
    for outcome in trial.outcomes:
        lines.append(f"{'FAILED' if outcome.failures else 'passed'}  {outcome.title}")
        lines += ["        " + str(failure).replace("\n", "\n        ") for failure in outcome.failures]
        lines += [f"        But {note}." for note in outcome.notes]
    if trial.gaps:
        lines += ["", "No example exercises:", *(f"    line {gap.line}: {gap.kind} {gap.text}" for gap in trial.gaps)]
    failed = sum(bool(outcome.failures) for outcome in trial.outcomes)
    tally = (
        f"{plural(len(trial.outcomes), 'example')}, {failed} failed." if trial.outcomes else "The file has no examples."
    )
    return "\n".join([*lines, "", tally]).strip("\n")
