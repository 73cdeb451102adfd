from dataclasses import asdict

from typer import Exit

from dispatch.cli.common import ForLine, Json, RulesArgument, print_json


def test(rules: RulesArgument, line: ForLine = None, as_json: Json = False) -> None:
    """Run a rule file's examples, and list what none of them exercises."""
    from dispatch.analysis.examples.judging import try_examples
    from dispatch.formats.line_folder import example_lines, line_for
    from dispatch.formats.policy_file import load_policy
    from dispatch.language.line_facts import NO_LINE
    from dispatch.report.terminal import say
    from dispatch.report.views.examples import trial_text

    folder = line_for(rules, line)
    policy = load_policy(rules, folder.facts if folder else NO_LINE)
    trial = try_examples(policy, example_lines(policy, folder))
    if as_json:
        outcomes = [
            {**one._asdict(), "failures": [asdict(failure) for failure in one.failures]} for one in trial.outcomes
        ]
        print_json(
            {"passed": trial.passed, "examples": outcomes, "not_exercised": [gap._asdict() for gap in trial.gaps]}
        )
    else:
        say(trial_text(trial))
    raise Exit(0 if trial.passed else 1)
