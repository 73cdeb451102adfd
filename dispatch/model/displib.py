"""A DISPLIB problem, as Kloster, Luteberget, Mannino and Sartor define it (arXiv:2509.12254)."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from dispatch.model.fields import Fault, Faults, Model
from dispatch.model.units import LONGEST_RUN

Whole = Annotated[int, Field(ge=0, le=LONGEST_RUN - 1, strict=True)]


class ResourceUse(Model):
    resource: str
    release_time: Whole = 0


class Operation(Model):
    start_lb: Whole = 0
    start_ub: Annotated[int, Field(ge=0, strict=True)] | None = None
    min_duration: Whole = 0
    resources: tuple[ResourceUse, ...] = ()
    successors: tuple[Whole, ...]


class Cost(Model):
    type: Literal["op_delay"] = "op_delay"
    train: Whole
    operation: Whole
    threshold: Whole = 0
    coeff: Whole = 0
    increment: Whole = 0


class Problem(Model):
    trains: tuple[Annotated[tuple[Operation, ...], Field(min_length=1)], ...] = Field(max_length=16_000)
    objective: tuple[Cost, ...] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if faults := list(self._faults()):
            raise Faults(faults)
        return self

    def _faults(self) -> Iterator[Fault]:
        for train, operations in enumerate(self.trains):
            for place, operation in enumerate(operations):
                if not all(place < successor < len(operations) for successor in operation.successors):
                    yield Fault(("trains", train, place), "a successor must be a later operation of the same train")
                elif not operation.successors and place < len(operations) - 1:
                    yield Fault(("trains", train, place), "only a train's last operation may have no successor")
        for place, cost in enumerate(self.objective):
            if cost.train >= len(self.trains) or cost.operation >= len(self.trains[cost.train]):
                yield Fault(("objective", place), "there is no such train or operation")
