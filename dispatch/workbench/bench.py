"""What the page can ask for. Each public method takes the request's model, and returns what JSON can hold."""

from dataclasses import asdict
from itertools import count
from typing import Any

from pydantic import Field

from dispatch.analysis.examples.judging import try_examples
from dispatch.analysis.verify.search import verify
from dispatch.audit.recording import Progress, simulate
from dispatch.audit.records import Run
from dispatch.audit.scenario import Scenario
from dispatch.audit.waits import waits_of
from dispatch.audit.what_if import amended, what_if
from dispatch.formats.cells.limits import RULE_FILE_BYTES
from dispatch.language.checking.statements import check_policy
from dispatch.language.checking.warnings import warnings_about
from dispatch.language.policy import Policy
from dispatch.model.disturbances import Disturbances
from dispatch.model.errors import InputError, Problem
from dispatch.model.fields import Model
from dispatch.model.units import parse_clock
from dispatch.report.run_page import graph_data
from dispatch.report.views.examples import trial_text
from dispatch.report.views.verify import verdict_text
from dispatch.workbench.files import Files
from dispatch.workbench.panel import Panel
from dispatch.workbench.words import KEYWORD_MEANINGS, keywords, line_words, own_words

# The page fits the graph to its pane. Below this much of its usual height, it shrinks the labels too.
LEAST_STRETCH = 0.7
VERIFY_TRAINS, VERIFY_SECONDS = 4, 60


class Request(Model):
    """`off` are the rules that are switched off, and `disturbances` those made on the graph."""

    text: str = Field(default="", max_length=RULE_FILE_BYTES)
    version: str = ""
    off: tuple[str, ...] = ()
    disturbances: Disturbances = Field(default_factory=Disturbances)
    train: str = ""
    time: int = 0


class CancelledError(Exception):
    """A newer request has taken this one's place."""


class Bench:
    def __init__(self, files: Files, base: Scenario) -> None:
        self.files, self.base, self.facts = files, base, files.line.facts
        self._latest = base
        self._tickets = count(1)
        self._current = {"run": 0, "verify": 0}
        self._shown: tuple[Run, Panel] | None = None

    def start(self, _: Request) -> dict[str, Any]:
        line, (text, version) = self.base.line, self.files.opening()
        return {
            "name": line.name,
            "file": self.files.path.name,
            "can_save": self.files.can_save,
            "text": text,
            "version": version,
            "keywords": keywords(),
            "keyword_meanings": KEYWORD_MEANINGS,
            "words": line_words(self.facts),
            "names": {thing: list(self.facts.names[thing].values()) for thing in ("station", "category", "train")},
            "stations": [{"name": station.name, "tracks": station.track_names} for station in line.stations],
            "sections": [
                {"number": n, "ends": ends, "tracks": line.sections[n].tracks} for n, ends in line.topology.ends.items()
            ],
        }

    def check(self, request: Request) -> dict[str, Any]:
        policy = self._policy(request)
        rules = sorted(policy.rules, key=lambda rule: (rule.span.source is not policy.source, rule.span.start))
        listed = [
            {
                "name": rule.name,
                "keyword": rule.keyword,
                "can_hold": rule.sending is None or rule.sending.only,
                "sentence": rule.sentence,
                "origin": rule.origin,
                "lines": [rule.span.line, rule.span.line + rule.span.text.count("\n")]
                if rule.span.source is policy.source
                else None,
            }
            for rule in rules
        ]
        warnings = [asdict(problem) for problem in warnings_about(policy, self.facts)]
        return {"warnings": warnings, "rules": listed, "words": own_words(policy, self.facts)}

    def run(self, request: Request) -> dict[str, Any]:
        self._current["verify"] = 0
        still_wanted = self._ticket("run")
        if faults := list(request.disturbances.faults(self.base.line, self.base.timetable)):
            raise InputError(*(Problem(fault.message, help=fault.help) for fault in faults))
        scenario = self._latest = self._scenario(request).but(
            disturbances=self.base.disturbances + request.disturbances
        )
        run = simulate(scenario, still_wanted)
        data = graph_data(run, LEAST_STRETCH)
        still_wanted(1)
        self._shown = run, Panel(scenario, parse_clock(run.summary["end"]))
        return {"summary": run.summary, "graph": data}

    def what_if(self, request: Request) -> dict[str, Any]:
        run, _ = self._last_run()
        waits = (wait for wait in waits_of(run.holds_by_train.get(request.train, ())) if wait.start == request.time)
        answer = next((what_if(run, wait) for wait in waits), None)
        return {"text": str(answer or "There is nothing here that could be lifted.")}

    def panel(self, request: Request) -> dict[str, Any]:
        return self._last_run()[1].at(request.time)

    def test(self, request: Request) -> dict[str, Any]:
        return {"text": trial_text(try_examples(self._policy(request), self.files.line_of_example))}

    def verify(self, request: Request) -> dict[str, Any]:
        return {
            "text": verdict_text(verify(self._scenario(request), VERIFY_TRAINS, VERIFY_SECONDS, self._ticket("verify")))
        }

    def save(self, request: Request) -> dict[str, Any]:
        saved, version = self.files.save(request.text, request.version)
        return {"saved": saved, "version": version}

    def _policy(self, request: Request) -> Policy:
        return check_policy(self.files.source(request.text), self.files.resolve, self.facts)

    def _scenario(self, request: Request) -> Scenario:
        policy = self._policy(request)
        scenario, off = (
            self._latest.but(policy=policy),
            [f"waive {rule.name}" for rule in policy.rules if rule.name in request.off],
        )
        return amended(scenario, off) if off else scenario

    def _ticket(self, kind: str) -> Progress:
        ticket = self._current[kind] = next(self._tickets)

        def still_wanted(_: float) -> None:
            if self._current[kind] != ticket:
                raise CancelledError

        return still_wanted

    def _last_run(self) -> tuple[Run, Panel]:
        if self._shown is None:
            raise InputError(Problem("nothing has been run yet"))
        return self._shown
