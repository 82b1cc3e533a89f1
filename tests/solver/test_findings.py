"""Sentences and verdicts, on results whose numbers are chosen."""

import numpy as np

from asm_core.policies.plan import Plan
from asm_core.results import findings
from asm_core.results.paper import as_shown, check_claims, paper_plans, verdict
from tests import twin


def result_of(means, noisy=(), measure="spread"):
    """Four tasks. A noisy plan swings by 10 between them; the others by a hair."""
    swings = np.array([10 if plan in noisy else 0 for plan in means])
    scores = [np.array([*means.values()]) + sign * (swings + 0.01) for sign in (1, -1, 1, -1)]
    return twin.result_of(dict(zip(means, np.transpose(scores), strict=True)), measure)


def curves(tgp, rmg=(90, 88, 85, 80), **options):
    means = {
        Plan(policy, 3, l): value
        for policy, values in (("tgp", tgp), ("rmg", rmg))
        for l, value in enumerate(values)
    }
    return result_of(means | {Plan("gt", 3, 3): tgp[-1]}, **options)


def test_the_headline_gives_the_gain_or_calls_it_noise():
    headline = findings.headline(curves([100, 96, 90, 80]))
    assert "100.0 people with 2 waits, 25% more than the 80.0" in headline
    noisy = curves([84, 83, 82, 80], noisy=[Plan("tgp", 3, 0)])
    assert "within the noise" in findings.headline(noisy)


def test_the_headline_calls_a_loss_a_loss():
    losing = curves([-102, -104, -110, -118], rmg=(-108, -109, -112, -118), measure="profit")
    assert findings.headline(losing) == (
        "If you know how a product spreads beforehand, fixing no seed (l = 0) loses 102.0 with 2 "
        "waits, and one fixed list loses 118.0. Every curve is below zero: these seeds cost more "
        "than they bring."
    )
    mixed = findings.headline(curves([5, 4, 1, -2], rmg=(3, 2, 0, -2), measure="profit"))
    assert mixed.endswith("earns 5.0 in profit with 2 waits, and one fixed list loses 2.0.")


def test_the_gain_splits_into_its_two_sources():
    sentence = findings.sources_sentence(curves([100, 96, 90, 80]), 1, "your")
    assert sentence.startswith("At your l = 1")
    assert "product adds 8.0 people; watching the cascades adds 8.0 people." in sentence
    noisy = curves([100, 96, 90, 80], noisy=[Plan("tgp", 3, 2)])
    nearest = findings.sources_sentence(noisy, 3, "your")
    assert nearest.startswith("At l = 2") and "5.0 people, which is within the noise" in nearest


def test_what_is_left_without_being_told():
    def left(mean, **options):
        result = result_of({Plan("learner", 3, 1): mean, Plan("gt", 3, 3): 80}, **options)
        return findings.untold_sentence(result)

    assert left(84).endswith("reaches 84.0 people, 5% more.")
    assert left(76).endswith("reaches 76.0 people, 5% less.")
    assert left(84, noisy=[Plan("learner", 3, 1)]).endswith("84.0 people: no clear gain.")


def test_claims_hold_fail_or_are_noise():
    worth = {"tgp": 1.0, "rmg": 0.5, "gt": 0}
    means = {p: 10 * p.k + worth[p.policy] * (p.k - p.l) for p in paper_plans(100)}
    assert set(check_claims(result_of(means)).verdict) == {"holds"}
    means[Plan("tgp", 20, 10)] = 200
    claims = check_claims(result_of(means, noisy=[Plan("tgp", 30, 27)]))
    verdicts = claims.set_index(["panel", "claim"]).verdict
    assert verdicts["a", "TGP beats RMG"] == "fails"
    assert verdicts["b", "TGP beats RMG"] == "within the noise"


def test_only_its_own_graph_gives_a_verdict_on_the_paper():
    claims = check_claims(result_of({plan: -plan.k for plan in paper_plans(100)}))
    assert "Failing: " in verdict(claims, True)
    elsewhere = verdict(claims, False) + as_shown(claims, False).to_csv()
    assert "different network" in elsewhere and "fail" not in elsewhere.lower()
