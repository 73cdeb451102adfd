"""Searches over the order of trains at conflicts, by simulation."""

from dispatch.analysis.optimize.trials import Directives, Trials, Tried

NEAREST = 2


def depth_first(trials: Trials) -> None:
    """Fernández's regulator: either order may be chosen at each conflict, and that tree is searched depth first.

    The depth grows from one changed decision to as many as there are, so a search cut short has tried the simplest.
    """
    seen: dict[frozenset[object], int] = {}

    def search(tried: Tried, since: int, depth: int) -> bool:
        """Whether the tree below was searched to its end."""
        whole = True
        for held in trials.conflicts(tried, since):
            for directives in trials.alternatives(held, tried.directives):
                if not depth or not trials.in_time or not trials.best.cost:
                    return False
                if seen.get(frozenset(directives), 0) < depth:
                    seen[frozenset(directives)] = depth
                    below = trials.attempt(directives)
                    if below.cost < Trials.OVERRIDDEN and below.run.turns != tried.run.turns:
                        whole &= search(below, held.start, depth - 1)
        return whole

    polish(trials)  # so that a search cut short has dived once
    depth = 1
    while not search(trials.policy, 0, depth) and trials.in_time and trials.best.cost:
        depth += 1


def polish(trials: Trials) -> None:
    """Change one decision at a time, the longest hold first, for as long as that helps."""
    tried: set[Directives] = set()
    while trials.in_time:
        start = trials.best
        for held in sorted(trials.conflicts(start), key=lambda held: held.start - held.end):
            for directives in list(trials.alternatives(held, trials.best.directives))[:NEAREST]:
                if trials.in_time and directives not in tried:
                    tried.add(directives)
                    trials.attempt(directives)
        if trials.best is start:
            return
