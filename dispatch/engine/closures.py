"""Close and reopen track, and tell the guard which track its ways should keep off."""

from dispatch.engine.guard.guard import Guard
from dispatch.engine.guard.search import WayFinder
from dispatch.engine.network.resources import NOTHING
from dispatch.engine.state.run import RunState
from dispatch.model.units import NEVER


def update_closures(run: RunState, guard: Guard) -> None:
    closed = avoided = area = NOTHING
    for shutdown in run.disruptions.shutdowns:
        in_force = shutdown.start <= run.now < shutdown.end
        if in_force:
            closed |= shutdown.resources
        # A closure for good is known from the start, or trains could be sent where they never get out.
        if shutdown.area and (in_force or shutdown.end == NEVER):
            avoided |= shutdown.resources
            area |= shutdown.area
    run.interlocking.closed = closed
    guard.detour = WayFinder(avoided) if avoided else None
    guard.detour_area = area
