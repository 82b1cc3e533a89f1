"""Your own objective: placing sensors that may fail. Run it with `python sensors.py`."""

import random

import numpy as np

from asm_core import CustomProblem, Objective, sweep

ROOMS = range(8)
COVERS = abs(np.subtract.outer(ROOMS, ROOMS)) <= 1  # by sensor and room


class Sensors(Objective):
    """One building. A sensor that works covers its own room and the two next to it."""

    items = tuple(f"room {room}" for room in ROOMS)

    def __init__(self, seed: int) -> None:
        chance = random.Random(seed)
        self.worth = [chance.choice([1, 1, 6]) for _ in ROOMS]
        self.failure = {item: chance.uniform(0.2, 0.6) for item in self.items}

    def states(self, item: str, seen: dict[str, str]) -> dict[str, float]:
        return {"works": 1 - self.failure[item], "fails": self.failure[item]}

    def covered(self, seen: dict[str, str]) -> np.ndarray:
        return np.any(COVERS[[seen.get(item) == "works" for item in self.items]], axis=0)

    def utility(self, seen: dict[str, str]) -> float:
        return float(self.covered(seen) @ self.worth)

    def gains(self, seen: dict[str, str]) -> np.ndarray:
        """Return every marginal gain. This is optional, and far faster than calling `utility`."""
        working = 1 - np.array([*self.failure.values()])
        return np.asarray(working * ((COVERS & ~self.covered(seen)) @ self.worth))


past = [Sensors(seed) for seed in range(6)]
new = [Sensors(seed) for seed in range(6, 26)]
problem = CustomProblem(past, new, rounds=30)

if __name__ == "__main__":
    result = sweep(problem, k=4, policies=["tgp", "rmg", "gt", "trgp"])
    print(result.table[["policy", "l", "utility", "gain_over_gt"]])
