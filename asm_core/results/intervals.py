"""Means with 95% confidence intervals, and prediction intervals for single outcomes."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats


class Range(NamedTuple):
    """The mean outcome of one campaign, with an 80% prediction interval.

    Attributes:
        mean: The average outcome.
        low: The lower end of the middle 80% of outcomes.
        high: The upper end.
    """

    mean: float
    low: float
    high: float


class Estimate(NamedTuple):
    """A mean with its 95% confidence interval.

    Attributes:
        mean: The mean.
        low: The interval's lower end, or NaN if there was only one observation.
        high: The upper end, or NaN likewise.
    """

    mean: float
    low: float
    high: float

    @property
    def within_noise(self) -> bool:
        """Whether the confidence interval contains zero, or is undefined."""
        return not (self.low > 0 or self.high < 0)

    def within(self, least: float, most: float) -> "Estimate":
        """Clip the interval to the range from `least` to `most`, keeping the mean inside it."""
        low, high = min(least, self.mean), max(most, self.mean)
        return Estimate(self.mean, max(self.low, low), min(self.high, high))  # NaN stays


def if_noise(found: Estimate, words: str = " (within the noise)") -> str:
    """Return `words` if the estimate is not significantly different from zero, or else ""."""
    return words if found.within_noise else ""


def estimate(units: Floats) -> Estimate:
    """Return the mean of independent observations, with a 95% Student's t confidence interval.

    One observation gives no interval, so both ends are then NaN.
    """
    mean, count = float(np.mean(units)), len(units)
    if count < 2:
        return Estimate(mean, math.nan, math.nan)
    margin = t_quantile(count - 1) * float(np.std(units, ddof=1)) / math.sqrt(count)
    return Estimate(mean, mean - margin, mean + margin)


@cache
def t_quantile(freedom: int, level: float = 0.95) -> float:
    """Return the two-sided critical value of Student's t, without a dependency on SciPy.

    With t = √freedom · tan θ, the density of θ is proportional to cos θ to the power freedom − 1.
    """
    angles = np.linspace(0, min(math.pi / 2, 12 / math.sqrt(freedom)), 4001)
    density = np.cos(angles) ** (freedom - 1)
    mass = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
    return math.sqrt(freedom) * math.tan(float(np.interp(level * mass[-1], mass, angles)))
