"""Some answers replay a run from its inputs. That must give the day that was recorded, and not another."""

from functools import lru_cache

from dispatch.audit.recording import simulate
from dispatch.audit.records import Run
from dispatch.model.errors import InputError, Problem


@lru_cache(maxsize=1)
def check_replayable(run: Run) -> None:
    if not run.stored:
        return
    replayed = simulate(run.scenario).movements
    for train, rows in run.movements.items():
        if replayed[train] != rows:
            message = f"this needs a replay, but the run's inputs now give another day: train {train} runs otherwise"
            help = "a later release has corrected a result, or a file was edited; run the folder's inputs/ again"
            raise InputError(Problem(message, help=help))
