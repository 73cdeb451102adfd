"""Means with 95% confidence intervals, kept in constant memory."""

import math
from dataclasses import dataclass
from statistics import NormalDist

# Student's t at 97.5%, for the degrees of freedom where the series below is not yet good to three figures.
_FEW = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776}


def student_t(freedom: int) -> float:
    z = NormalDist().inv_cdf(0.975)
    terms = (z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96, (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384)
    return _FEW.get(freedom) or float(sum(term / freedom**power for power, term in enumerate(terms)))


@dataclass
class Mean:
    """Welford's running mean and variance."""

    count: int = 0
    value: float = 0.0
    squares: float = 0.0

    def add(self, sample: float) -> None:
        self.count += 1
        step = sample - self.value
        self.value += step / self.count
        self.squares += step * (sample - self.value)

    @property
    def margin(self) -> float | None:
        """Half the width of the interval. One sample has none."""
        if self.count < 2:
            return None
        return student_t(self.count - 1) * math.sqrt(self.squares / (self.count - 1) / self.count)

    @property
    def is_noise(self) -> bool:
        """Whether it cannot be told from zero."""
        return self.margin is None or abs(self.value) <= self.margin

    def figures(self) -> dict[str, float | None]:
        return {"mean": round(self.value, 3), "margin": None if self.margin is None else round(self.margin, 3)}
