from dataclasses import asdict

from typer import Exit

from dispatch.cli.common import ForLine, Json, RulesArgument, print_json


def check(rules: RulesArgument, line: ForLine = None, as_json: Json = False) -> None:
    """Find the mistakes in a rule file, without running it."""
    from dispatch.formats.line_folder import line_for
    from dispatch.formats.policy_file import load_policy
    from dispatch.language.checking.warnings import warnings_about
    from dispatch.language.line_facts import NO_LINE
    from dispatch.model.errors import InputError
    from dispatch.model.units import plural
    from dispatch.report.terminal import say, show_table

    try:
        folder = line_for(rules, line)
        facts = folder.facts if folder else NO_LINE
        policy = load_policy(rules, facts)
    except InputError as error:
        if not as_json:
            raise
        print_json({"ok": False, "problems": [asdict(problem) for problem in error.problems]})
        raise Exit(2) from None
    warnings = warnings_about(policy, facts)
    weights = {score.name: {one.name: round(one.weight, 6) for one in score.criteria} for score in policy.scores}
    if as_json:
        problems, names = [asdict(problem) for problem in warnings], [rule.name for rule in policy.rules]
        print_json({"ok": True, "problems": problems, "policy": policy.name, "rules": names, "weights": weights})
        return
    for problem in warnings:
        say(problem)
    say(f"{policy.name}: {plural(len(policy.rules), 'rule')}, no errors, {plural(len(warnings), 'warning')}.")
    if not folder:
        say("The names of stations and trains were not checked; add --line for that.")
    for score, criteria in weights.items():
        show_table([f"score {score}", "Weight"], ([name, f"{weight:.3f}"] for name, weight in criteria.items()))
