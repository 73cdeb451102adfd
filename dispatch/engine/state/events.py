"""Events are whole numbers, so that the heap compares them quickly: the time, then the kind, then whose it is."""

from typing import Final

RELEASE: Final = 0
CLOSURE: Final = 1
TRAIN: Final = 2

SUBJECT_BITS: Final = 26
SUBJECTS: Final = (1 << SUBJECT_BITS) - 1
TIME_SHIFT: Final = SUBJECT_BITS + 2


def event(time: int, kind: int, subject: int) -> int:
    return time << TIME_SHIFT | kind << SUBJECT_BITS | subject
