"""Times, durations and lengths, as text and as numbers. Time is whole seconds from the first midnight."""

import re
from functools import lru_cache
from typing import Final

DAY: Final = 86_400
NEVER: Final = 1 << 40
LONGEST_RUN: Final = 3_660 * DAY

SECONDS_IN: Final = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
}
METRES_IN: Final = {**dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1), "km": 1000}

_AMOUNT = r"(\d+(?:[.,]\d+)?)\s*([a-z]+)\s*"
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")


@lru_cache(maxsize=4096)
def parse_duration(text: str) -> int:
    """Seconds in "90s", "1.5 min", "1 h 30 min" or "0:01:30"."""
    plain = text.strip().lower()
    amounts = re.findall(_AMOUNT, plain) if re.fullmatch(f"(?:{_AMOUNT})+", plain) else []
    if amounts and all(unit in SECONDS_IN for _, unit in amounts):
        seconds = sum(float(number.replace(",", ".")) * SECONDS_IN[unit] for number, unit in amounts)
    elif plain.count(":") == 2 and _CLOCK.fullmatch(plain):
        seconds = parse_clock(plain)
    elif plain == "0":
        seconds = 0
    elif re.fullmatch(r"\d+([.,]\d+)?", plain):
        raise ValueError(f'"{text}" has no unit; write "{plain}s" or "{plain} min"')
    else:
        raise ValueError(f'"{text}" is not a duration such as "90s", "2 min" or "1 h"')
    if seconds > LONGEST_RUN:
        raise ValueError(f'"{text}" is longer than ten years')
    return round(seconds)


def parse_clock(text: str) -> int:
    """Seconds since the first midnight in "8:05", "08:05:30" or "25:10"."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        raise ValueError(f'"{text}" is not a time such as 08:05 or 08:05:30')
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


_MINUTES_AND_SECONDS: Final = [f":{second // 60:02}:{second % 60:02}" for second in range(3600)]


def clock(time: int) -> str:
    return f"{time // 3600:02}{_MINUTES_AND_SECONDS[time % 3600]}"


def duration(seconds: float) -> str:
    """As people say it: "14 min 20 s"."""
    whole = abs(round(seconds))
    parts = ((whole // 3600, "h"), (whole // 60 % 60, "min"), (whole % 60, "s"))
    text = " ".join(f"{amount} {unit}" for amount, unit in parts if amount) or "0 s"
    return f"-{text}" if round(seconds) < 0 else text


def distance(metres: float) -> str:
    return f"{metres / 1000:g} km" if abs(metres) >= 2000 else f"{metres:g} m"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
