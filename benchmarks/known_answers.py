"""Spreads on NetHEPT beside an independent implementation's, so that speed costs no quality."""

from collections.abc import Iterable

from asm_core import CascadeProblem, Network
from asm_core.policies.plan import make_plan
from asm_core.runs.sweeper import Sweeper
from benchmarks.common import nethept

KNOWN = {  # (k, l): TGP, RMG, GT
    (20, 0): (232.0, 207.6, 196.9),
    (20, 5): (227.4, 205.2, 196.9),
    (20, 10): (221.2, 202.6, 196.9),
    (20, 15): (213.3, 200.2, 196.9),
    (20, 18): (206.1, 198.2, 196.9),
    (30, 5): (283.3, 253.8, 244.1),
    (30, 15): (272.8, 249.9, 244.1),
    (30, 27): (254.1, 245.7, 244.1),
}


def errors(network: Network, rows: Iterable[tuple[int, int]]) -> tuple[float, float]:
    """Return the largest relative error in a spread, and the largest error in a gain over GT."""
    known = {
        make_plan(policy, k, l, network.node_count): (spread, spread - KNOWN[k, l][-1])
        for k, l in rows
        for policy, spread in zip(("tgp", "rmg", "gt"), KNOWN[k, l], strict=True)
    }
    with Sweeper(CascadeProblem(network)) as sweeper:
        table = sweeper.run(list(known)).table
    spreads, gains = map(list, zip(*known.values(), strict=True))
    return (table.spread / spreads - 1).abs().max(), (table.gain_over_gt - gains).abs().max()


def main() -> None:
    spread_error, gain_error = errors(nethept(), KNOWN)
    print(f"Over {len(KNOWN)} pairs of k and l, at standard precision")
    print(f"  spreads are within {spread_error:.2%} (allowed: 2%)")
    print(f"  gains over GT are within {gain_error:.2f} people (allowed: 2.5)")
    if spread_error >= 0.02 or gain_error >= 2.5:
        raise SystemExit("The known answers do not hold.")
