"""Access to the plan that every page shows: the adviser's, or the one at the visitor's own l."""

from asm_core.advice.advice import Advice, advise
from asm_core.results.sweep_result import SweepResult
from pages.background import requests, results
from pages.background.slots import Kind
from pages.background.waiting import Draw
from pages.setup.visit import Visit


def obtain_shown_advice(visit: Visit) -> Advice | None:
    """Return the advice or, if the visitor has adopted their own l, the plan at that l."""
    advice = obtain_advice(visit)
    return obtain_own(visit, advice) if advice and visit.setup.own_l else advice


def obtain_advice(visit: Visit) -> Advice | None:
    found = results.obtain(Kind.ADVICE, requests.for_advice(visit), visit.problem)
    return advise(visit.problem, found) if found else None


def obtain_own(visit: Visit, advice: Advice) -> Advice | None:
    request = requests.for_own_l(visit, advice.search)
    found = results.obtain(Kind.OWN_L, request, visit.problem)
    return advise(visit.problem, found) if found else None


def obtain_curves(visit: Visit, advice: Advice, draw: Draw) -> SweepResult | None:
    """Return the sweep over l, at the plan's k and with the policies that the set-up needs."""
    request = requests.over_l(visit, advice.k, visit.setup.needed_policies)
    return results.obtain(Kind.CURVES, request, visit.problem, draw)
