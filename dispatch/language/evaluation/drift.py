"""Values that move with the clock. Comparing one sets an alarm for the exact second at which the answer flips."""

import math
import operator
from collections.abc import Callable
from typing import Any

from dispatch.model.units import LONGEST_RUN, NEVER

Operation = Callable[[Any, Any], Any]


class Alarm:
    """Seconds until some comparison flips. Flips that come back every day are kept apart from the rest."""

    def __init__(self) -> None:
        self.once = NEVER
        self.daily = NEVER

    @property
    def soonest(self) -> int:
        return min(self.once, self.daily)

    def set(self, seconds: int, daily: bool = False) -> None:
        if daily:
            self.daily = min(self.daily, seconds)
        else:
            self.once = min(self.once, seconds)


class Drift:
    """`value` now, growing by `slope` a second; or following `curve` where it is not a straight line."""

    __slots__ = ("alarm", "curve", "daily", "slope", "value")

    def __init__(
        self,
        value: float,
        slope: float,
        alarm: Alarm,
        daily: bool = False,
        curve: Callable[[int], float] | None = None,
    ) -> None:
        self.value, self.slope, self.alarm, self.daily, self.curve = value, slope, alarm, daily, curve

    def after(self, seconds: int) -> float:
        return self.curve(seconds) if self.curve else self.value + self.slope * seconds

    def _lift(self, other: "Amount") -> "Drift":
        return other if isinstance(other, Drift) else Drift(other, 0, self.alarm)

    def _combine(self, operation: Operation, other: "Drift", slope: float | None) -> "Drift":
        value, daily = operation(self.value, other.value), self.daily or other.daily
        if slope is None or self.curve or other.curve:
            return Drift(value, 0, self.alarm, daily, lambda later: operation(self.after(later), other.after(later)))
        return Drift(value, slope, self.alarm, daily)

    def __add__(self, amount: "Amount") -> "Drift":
        other = self._lift(amount)
        return self._combine(operator.add, other, self.slope + other.slope)

    def __sub__(self, amount: "Amount") -> "Drift":
        other = self._lift(amount)
        return self._combine(operator.sub, other, self.slope - other.slope)

    def __mul__(self, amount: "Amount") -> "Drift":
        other = self._lift(amount)
        slope = None if self.slope and other.slope else self.slope * other.value + other.slope * self.value
        return self._combine(operator.mul, other, slope)

    def __truediv__(self, amount: "Amount") -> "Drift":
        other = self._lift(amount)
        return self._combine(operator.truediv, other, None if other.slope else self.slope / other.value)

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, amount: float) -> "Drift":
        return self._lift(amount) - self

    def __rtruediv__(self, amount: float) -> "Drift":
        return self._lift(amount) / self

    def __neg__(self) -> "Drift":
        return self * -1

    def __mod__(self, period: int) -> "Drift":
        shifted = self - (self.value - self.value % period)
        shifted.daily = True
        shifted._compare(operator.lt, period)
        shifted._compare(operator.ge, 0)
        return shifted

    def _compare(self, comparison: Operation, amount: Any) -> bool:
        gap = self - amount
        answer = bool(comparison(gap.value, 0))
        if gap.curve:
            gap._alarm_on_curve()
        elif gap.slope and abs(gap.value / gap.slope) < LONGEST_RUN:
            root = math.floor(-gap.value / gap.slope)
            for later in range(max(1, root), root + 3):
                if comparison(gap.after(later), 0) != answer:
                    self.alarm.set(later, gap.daily)
                    break
        return answer

    def _alarm_on_curve(self) -> None:
        """Find where the sign changes, by doubling and then halving."""

        def changed(later: int) -> bool:
            try:
                then = self.after(later)
            except ZeroDivisionError:
                return True
            return (then > 0, then < 0) != (self.value > 0, self.value < 0)

        early, late = 0, 1
        while not changed(late):
            if late > LONGEST_RUN:
                return
            early, late = late, late * 2
        while late - early > 1:
            middle = (early + late) // 2
            early, late = (early, middle) if changed(middle) else (middle, late)
        self.alarm.set(late, self.daily)

    def __lt__(self, other: "Amount") -> bool:
        return self._compare(operator.lt, other)

    def __le__(self, other: "Amount") -> bool:
        return self._compare(operator.le, other)

    def __gt__(self, other: "Amount") -> bool:
        return self._compare(operator.gt, other)

    def __ge__(self, other: "Amount") -> bool:
        return self._compare(operator.ge, other)

    def __eq__(self, other: object) -> bool:
        return self._compare(operator.eq, other)

    def __ne__(self, other: object) -> bool:
        return self._compare(operator.ne, other)


Amount = float | Drift
