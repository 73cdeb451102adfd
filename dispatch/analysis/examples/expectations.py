"""Judge one `expect` of an example, and note which parts of the policy it depends on."""

from typing import NamedTuple

from dispatch.engine.rules.ranking import in_order
from dispatch.engine.simulation import Simulation
from dispatch.engine.state.trains import TrainState
from dispatch.language.evaluation.evidence import Evidence
from dispatch.language.examples import Expectation
from dispatch.language.policy import Order, Rule
from dispatch.language.syntax import Span
from dispatch.model.fields import name_key


class Failure(NamedTuple):
    message: str
    help: str = ""


class Verdict(NamedTuple):
    holds: bool
    evidence: Evidence


class Judge:
    """`exercised` gathers what decided something. `notes` tell of expectations that are met, but prove little."""

    def __init__(self, simulation: Simulation, exercised: set[Span]) -> None:
        self.run, self.rulebook, self.layers = simulation.state, simulation.rulebook, simulation.layers
        self.exercised = exercised
        self.notes: list[str] = []

    def judge(self, wanted: Expectation) -> Failure | None:
        train = self.run.trains[self.run.network.numbers[wanted.train]]
        if wanted.kind == "sent":
            return self._track(train, wanted)
        return self._order(train, wanted) if wanted.kind in ("first", "before") else self._hold(train, wanted)

    def _verdicts(self, train: TrainState) -> dict[Rule, Verdict]:
        rulebook, scene = self.rulebook, self.rulebook.scene(self.run, train)
        verdicts = {
            rule: Verdict(rulebook.value(rule.condition, scene, rule), Evidence(rule.condition, scene))
            for rule in rulebook.rules_at(train.number, train.step)
        }
        if routes := rulebook.rules_of(train.number).routes:
            sent = rulebook.track_choice(scene).sent
            holding = [one.route for one in sent if one.only] if self.layers.a_route_holds(train) else []
            verdicts |= {route: Verdict(route in holding, Evidence(route.condition, scene)) for route in routes}
        return verdicts

    def _holding(self, train: TrainState) -> list[str]:
        return [rule.name for rule, verdict in self._verdicts(train).items() if verdict.holds]

    def _hold(self, train: TrainState, wanted: Expectation) -> Failure | None:
        verdicts = {rule: one for rule, one in self._verdicts(train).items() if wanted.other in ("", rule.name)}
        for rule, verdict in verdicts.items():
            if verdict.holds == (wanted.kind == "held"):
                self.exercised |= verdict.evidence.decisive | ({rule.span} if verdict.holds else set())
        holding = [rule for rule, verdict in verdicts.items() if verdict.holds]
        if wanted.kind == "held":
            return None if holding else self._not_held(train, wanted, list(verdicts.values()))
        if not holding:
            return None
        names = ", ".join(rule.name for rule in holding)
        return Failure(f"{wanted.train} is held by {names}", verdicts[holding[0]].evidence.sentence)

    def _not_held(self, train: TrainState, wanted: Expectation, verdicts: list[Verdict]) -> Failure:
        others = ", ".join(self._holding(train))
        message = f"{wanted.train} is not held" + (f" by {wanted.other}, but by {others}" if others else "")
        if wanted.other and verdicts:
            return Failure(message, verdicts[0].evidence.sentence)
        if not train.step.ruled:
            return Failure(message, "rules are asked only where a train leaves a loop or its first station")
        return Failure(message, f"{wanted.other} is not for trains of its category" if wanted.other else "")

    def _track(self, train: TrainState, wanted: Expectation) -> Failure | None:
        scene = self.rulebook.scene(self.run, train)
        choice, step = self.rulebook.track_choice(scene), self.layers.next_step(train)
        if step not in choice.tracks:
            reason = "cannot go on now" if step is None else "books no track as it leaves"
            return Failure(f"{wanted.train} {reason}", "put it at the station before, with its way clear")
        if name_key(choice.tracks[step]) != name_key(wanted.other):
            return Failure(f"{wanted.train} is sent to track {choice.tracks[step]}")
        for verdict in (one for rule, one in self._verdicts(train).items() if rule.sending):
            self.exercised |= verdict.evidence.decisive
        usual = next(one for one in self.run.options(train) if self.layers.is_possible(train, one))
        if usual is not step:
            self.exercised |= {sent.route.span for sent in choice.sent}
        elif choice.sent:
            self.notes.append(
                f"{wanted.train} would take track {wanted.other} without route {choice.sent[0].route.name} too"
            )
        return None

    def _hindrance(self, train: TrainState) -> str:
        if train.wait is None:
            return "is not ready to leave"
        holding = self._holding(train)
        return f"is held by {', '.join(holding)}" if holding else ""

    def _order(self, train: TrainState, wanted: Expectation) -> Failure | None:
        if hindrance := self._hindrance(train):
            return Failure(f"{wanted.train} {hindrance}")
        named = [one for one in self.run.trains if one is not train and wanted.other in ("", one.plan.name)]
        rivals = [one for one in named if not self._hindrance(one)]
        needed: list[Order] = []
        for rival in rivals:
            if self.rulebook.rank(self.run, [train, rival])[0] is rival:
                clause = self._deciding(train, rival)
                reason = f"by prefer {clause.span.text}" if clause else "by name, as all else ties"
                return Failure(f"{rival.plan.name} goes before {wanted.train}", reason)
            needed += self._needed(train, rival)
        self.exercised |= {clause.span for clause in needed}
        if rivals and not needed:
            self.notes.append(self._same_without(train, rivals[0]))
        return None

    def _deciding(self, one: TrainState, other: TrainState) -> Order | None:
        return self.rulebook.ranking.deciding(one, other, self.rulebook.values_in(self.run))

    def _needed(self, winner: TrainState, loser: TrainState) -> list[Order]:
        """The clause that decides between them, if the other would win without it."""
        clause, ranking = self._deciding(winner, loser), self.rulebook.ranking
        if clause is None:
            return []
        orders = tuple(order for order in ranking.orders_between(winner, loser) if order is not clause)
        # Without the only clause of a station's own `prefer`, the general one applies there.
        if not orders and clause not in ranking.general:
            orders = ranking.general
        return [clause] if in_order([winner, loser], orders, self.rulebook.values_in(self.run))[0] is loser else []

    def _same_without(self, winner: TrainState, loser: TrainState) -> str:
        order, clause = f"{winner.plan.name} goes before {loser.plan.name}", self._deciding(winner, loser)
        if clause is None:
            return f"{order} only by its name: no clause of prefer tells them apart"
        return f'{order} without "prefer {clause.span.one_line}" too, so this does not test it'
