"""The learning curve of a non-adaptive seed set: its score against the number of training tasks."""

from dataclasses import dataclass

import pandas as pd

from asm_core.arrays import Floats
from asm_core.results.intervals import estimate
from asm_core.results.wording import achieves, count, number

_ENOUGH = 0.98  # the fraction of the best test score that counts as enough


@dataclass(frozen=True, eq=False)
class Generalisation:
    """A non-adaptive seed set's scores on its training tasks (`seen`) and on `unseen` tasks.

    Scores have a column for each task, and a row for each of the `sizes`, which are numbers of
    training tasks.
    """

    sizes: tuple[int, ...]
    seen: Floats
    unseen: Floats
    measure: str

    @property
    def table(self) -> pd.DataFrame:
        """The mean scores with their 95% confidence intervals, in a row for each size."""
        columns = [f"{side}{end}" for side in ("seen", "unseen") for end in ("", "_low", "_high")]
        rows = [
            (size, *estimate(seen), *estimate(unseen))
            for size, seen, unseen in zip(self.sizes, self.seen, self.unseen, strict=True)
        ]
        return pd.DataFrame(rows, columns=["past_products", *columns])

    @property
    def sentence(self) -> str:
        """The generalisation gap in words, and how many training tasks are enough."""
        seen, unseen = self.seen.mean(axis=1).round(1), self.unseen.mean(axis=1).round(1)
        opening = (
            f"A list chosen from one past product {achieves(seen[0], self.measure)} on that "
            f"product, and gets {number(unseen[0])} on one it has not seen."
        )
        if len(self.sizes) == 1:
            return opening
        gaps = (
            f"With {self.sizes[-1]} past products the gap goes from {number(seen[0] - unseen[0])} "
            f"to {number(seen[-1] - unseen[-1])}."
        )
        bar = unseen.max() - (1 - _ENOUGH) * abs(unseen.max())
        first = max((at + 1 for at, mean in enumerate(unseen) if mean < bar), default=0)
        if first >= len(self.sizes) - 1:
            rising = first == len(self.sizes) - 1
            return f"{opening} {gaps}" + (" More may still help." if rising else "")
        return (
            f"{opening} {gaps} From {count(self.sizes[first], 'product')} on, the result on unseen "
            f"ones is within {1 - _ENOUGH:.0%} of the best here."
        )
