"""The answer to `why` for one train."""

from dispatch.audit.not_held import why_not_held
from dispatch.audit.records import Run
from dispatch.audit.why import Explanation, explain_wait, find_train, outcome, waits_at


def explain(run: Run, train: str, at: str | None = None) -> Explanation:
    """All of the train's waits, or those `at` a station, section or time. If it had none there, why not."""
    train = find_train(run, train)
    waits = [explain_wait(run, wait) for wait in waits_at(run, train, at)]
    if at is None:
        return Explanation(train, waits, [outcome(run, train)])
    return Explanation(train, waits, [] if waits else why_not_held(run, train, at))
