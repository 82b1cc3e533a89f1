"""The four panels of the paper's figure, and its claims tested with confidence intervals."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import pandas as pd

from asm_core.arrays import Floats
from asm_core.networks.network import Network
from asm_core.policies.catalogue import PAPER_POLICIES
from asm_core.policies.plan import Plan, make_plan
from asm_core.results.intervals import estimate
from asm_core.results.sweep_result import SweepResult

PAPER_SETTINGS: dict[str, Any] = {
    "tasks": "paper",
    "train_tasks": 50,
    "test_tasks": 50,
    "rounds": 100,
}


class Panel(NamedTuple):
    """One panel of the paper's figure."""

    name: str
    title: str
    axis: str  # "l" or "k"
    budgets: tuple[tuple[int, int], ...]  # (k, l), along the axis

    def curve(self, policy: str) -> list[Plan]:
        """Return a policy's plan at each point along the axis."""
        return [Plan(policy, k, k if policy == "gt" else l) for k, l in self.budgets]


PANELS = (
    Panel("a", "k = 20", "l", tuple((20, l) for l in (5, 10, 15, 18))),
    Panel("b", "k = 30", "l", tuple((30, l) for l in (5, 10, 15, 20, 25, 27))),
    Panel("c", "l = 0.8 k", "k", tuple((k, k * 4 // 5) for k in range(5, 31, 5))),
    Panel("d", "l = 0.2 k", "k", tuple((k, k // 5) for k in range(5, 31, 5))),
)


def is_papers_graph(network: Network) -> bool:
    """Return whether this is undirected NetHEPT, judged by size so that an upload counts too."""
    return (network.node_count, network.arc_count) == (15_233, 62_752)


def verdict(claims: pd.DataFrame, on_its_graph: bool) -> str:
    """Summarise the table from `check_claims` in words."""
    holding, failing, noise = (
        int((claims.verdict == word).sum()) for word in ("holds", "fails", "within the noise")
    )
    if on_its_graph:
        return (
            f"The paper makes {len(claims)} claims about these panels. Holding: {holding}. "
            f"Failing: {failing}. Within the noise: {noise}."
        )
    return (
        "This is the paper's experiment on a different network, so it is no test of its claims. "
        f"Of the {len(claims)} patterns that it found on NetHEPT, seen here too: {holding}. "
        f"Reversed: {failing}. Within the noise: {noise}."
    )


def as_shown(claims: pd.DataFrame, on_its_graph: bool) -> pd.DataFrame:
    """Return the claims with display headings. On another graph they are called patterns."""
    headings = ["Panel", "Claim", "Verdict", "Clear cases", "Weakest case, in people"]
    if not on_its_graph:
        headings[1:3] = ["Pattern on NetHEPT", "Here"]
        claims = claims.replace({"verdict": {"holds": "seen too", "fails": "reversed"}})
    return claims.set_axis(headings, axis=1)


def paper_plans(node_count: int) -> list[Plan]:
    """Return every plan that the four panels need, each once."""
    plans = (plan for policy in PAPER_POLICIES for panel in PANELS for plan in panel.curve(policy))
    return [make_plan(plan.policy, plan.k, plan.l, node_count) for plan in dict.fromkeys(plans)]


def paper_table(result: SweepResult) -> pd.DataFrame:
    """Return the sweep's rows, panel by panel."""
    rows = [
        (panel.name, *plan[:3])
        for panel in PANELS
        for policy in PAPER_POLICIES
        for plan in dict.fromkeys(panel.curve(policy))
    ]
    return pd.DataFrame(rows, columns=["panel", "policy", "k", "l"]).merge(result.table)


def check_claims(result: SweepResult) -> pd.DataFrame:
    """Check the paper's claims, and return a row for each with its verdict and weakest case.

    A claim is a list of paired differences that should all be positive. It holds if every 95%
    confidence interval is above zero, and fails if any is below.
    """
    rows = []
    for panel in PANELS:
        for claim, differences in _claims(result, panel):
            estimates = {where: estimate(units) for where, units in differences.items()}
            clear = sum(found.low > 0 for found in estimates.values())
            fails = any(found.high < 0 for found in estimates.values())
            verdict = (
                "fails" if fails else "holds" if clear == len(estimates) else "within the noise"
            )
            where = min(
                estimates, key=lambda at: estimates[at].high if fails else estimates[at].low
            )
            mean, low, high = estimates[where]
            weakest = f"{where}: {mean:+.1f} ({low:+.1f} to {high:+.1f})"
            rows.append((panel.name, claim, verdict, f"{clear} of {len(estimates)}", weakest))
    return pd.DataFrame(rows, columns=["panel", "claim", "verdict", "clear", "weakest"])


def _claims(result: SweepResult, panel: Panel) -> Iterator[tuple[str, dict[str, Floats]]]:
    """Yield each claim about a panel, with its paired differences keyed by point on the axis."""
    values = [l if panel.axis == "l" else k for k, l in panel.budgets]
    places = [f"{panel.axis} = {value}" for value in values]
    value_at = dict(zip(places, values, strict=True))
    curves = {policy: [result.units(p) for p in panel.curve(policy)] for policy in PAPER_POLICIES}

    def lead(policy: str, over: str) -> dict[str, Floats]:
        return {at: a - b for at, a, b in zip(places, curves[policy], curves[over], strict=True)}

    def rises(curve: dict[str, Floats]) -> dict[str, Floats]:
        return {f"{a} to {value_at[b]}": curve[b] - curve[a] for a, b in pairwise(curve)}

    if panel.axis == "l":
        for policy in ("tgp", "rmg"):
            backwards = dict(zip(places[::-1], curves[policy][::-1], strict=True))
            yield f"{policy.upper()} reaches more with fewer in advance", rises(backwards)
        few = {f"{p.upper()}, {places[-1]}": lead(p, "gt")[places[-1]] for p in ("tgp", "rmg")}
        yield "A few seeds chosen for the product already beat GT", few
        yield "TGP beats RMG", lead("tgp", "rmg")
        return
    growth = {
        f"{policy.upper()}, {at}": step
        for policy, curve in curves.items()
        for at, step in rises(dict(zip(places, curve, strict=True))).items()
    }
    yield "Every policy reaches more as k grows", growth
    yield "TGP beats RMG", lead("tgp", "rmg")
    yield "TGP beats GT", lead("tgp", "gt")
    yield "TGP's lead over RMG grows with k", rises(lead("tgp", "rmg"))
