"""Slips that people make in a statement, and how to mend them."""

import re
from typing import NamedTuple


class Slip(NamedTuple):
    """`so_far` matches the end of the text up to and with the word that does not fit, and `rest` what follows."""

    so_far: str
    help: str
    rest: str = ""


_SEND = r'\bsend (?:(?!\b(?:when|unless)\b)[\w", .])*'
_SEND_FORM = 'write it as: send freight to "3", "2" at "Cedar"'
_ONLY_FORM = '"only" goes before "to", as in: send freight only to "3"'
_LIMIT_FORM = 'a limit is a line of its own, as in "at most 10 min"'

# These say more than a word that is spelt nearly the same would.
SURE_SLIPS = (
    Slip(r"^(route|connection) ?(:|\d+|[\"“„«].*)", 'a name of one word comes first, as in "{0} my_{0}:"'),
    Slip(r"^(rule|route|connection) \w+ ?-", 'a name is one word, such as quiet_morning, and is followed by ":"'),
    Slip(r"^rule [^:]*: send", 'only a route sends a train to a track: write "route" for "rule"'),
    Slip(r"^route [^:]*: hold", f"a route does not hold; {_SEND_FORM}"),
    Slip(r"^connection .* hold", 'leave it out: a connection holds the train that is named after "to"'),
    Slip(r"^connection .* (wait|max)", 'write "change 3 min" for the time to change, or "at most 10 min" for a limit'),
    Slip(r"^connection .* from", 'the line with "from" comes first, before "change" and the conditions'),
    Slip(r"^connection .* change [a-z]+ \d+", 'write it as "change 3 min"'),
    Slip(r"^waive .* at most", 'a waiver has no limit: give the rule itself the "at most"'),
    Slip(r"^(rule|route) [^:]*: (at most|when|unless)", "this goes after the line that says which trains it is for"),
    Slip(r"\b(and|or) at most", _LIMIT_FORM),
    Slip(r"\bfor", _LIMIT_FORM, rest=r" at most\b"),
    Slip(r"\bat", _LIMIT_FORM, rest=r"_?most\b"),
    Slip(r"\bat", 'compare with ">="; for a least wait, write "when train.waiting < 5 min"', rest=r" least\b"),
    Slip(_SEND + "only", _ONLY_FORM),
    Slip(r"\bsend (only \w+|[\w, ]+ to only \S+)", _ONLY_FORM),
    Slip(_SEND + r"\b(track|platform) \S+", 'write only the name of the track, as in: to "3"'),
    Slip(_SEND + r"\bto (\[|.* (or|and|then))", 'list the tracks with commas, best first: to "3", "2"'),
    Slip(_SEND + r"\b(if|while|where)", 'write "when"'),
    Slip(_SEND + r'\bat "[^"]*" ?(,|and|or)', 'a route is for one station, or without "at" for all'),
    Slip(r"\bsend \d+", 'for one train, write: send any train to "3" when train.id == "3009"'),
    Slip(r'\bsend [\w, ]+ (at|"[^"]*")', _SEND_FORM),
    Slip(r"\.(due_at|expected_at|wait_at) ?(\[|\"[^\"]*\"|\(\)|\(.*,)", 'give one station in brackets: {0}("Birch")'),
    Slip(r"\.wait_for ?(\[|other|train|\(\)|\(.*,)", "give one train in brackets: wait_for(other)"),
    Slip(r"(^| )(look|look_?ahead|look \d.*|look ahead ?[:=])", 'it starts a line, as in "look ahead 60 min"'),
    Slip(r"\bexpect \S+ (sent|is not sent|is sent to \S+ at)", 'write it as: expect 3009 is sent to "3"'),
)

LIKELY_SLIPS = (
    Slip(r"\bhold [\w, ]+ trains?", 'leave it out: write "hold freight", or "hold any train"'),
    Slip(r"\bhold [\w, ]+ (at|in)", 'a place is a condition: when station.name == "Cedar"'),
    Slip(r"\bhold [\w, ]+ (if|while|where)", 'write "when"'),
    Slip(r"\bhold [\w, ]+ and", 'for several categories, write "hold freight or passenger"'),
    Slip(r"\bhold \d+", 'for one train, write: hold any train when train.id == "3009"'),
    Slip(r"\b(route|connection)", 'it starts a line and has a name of one word, as in "{0} my_{0}:"'),
    Slip(r"\bsend [\w, ]+ trains?", 'leave it out: write "send freight to ...", or "send any train to ..."'),
    Slip(r"\d,", "a decimal is written with a point, as in 1.2 km"),
    Slip(r"\d ?[ap]m", "a time is written as 07:00 or 19:00"),
    Slip(r"^(rule|route|connection) \w+ \w+", 'a name is one word, such as quiet_morning, and is followed by ":"'),
)


def help_for(slips: tuple[Slip, ...], so_far: str, rest: str) -> str:
    """That of the first slip that matches, with {0} as the first group of its pattern. Else blank."""
    for slip in slips:
        match = re.search(f"{slip.so_far}$", so_far)
        if match and re.match(slip.rest, rest):
            return slip.help.format(*match.groups())
    return ""
