"""Sentences and verdicts, on results whose numbers are chosen."""

import numpy as np

from asm_core.policies.plan import Plan
from asm_core.results import findings
from asm_core.results.paper import as_shown, check_claims, paper_plans, verdict
from tests import twin
from tests.sentences import numbers_in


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
    assert numbers_in(headline) == [0, 100, 2, 25, 80] and "25% more" in headline
    noisy = curves([84, 83, 82, 80], noisy=[Plan("tgp", 3, 0)])
    assert "within the noise" in findings.headline(noisy)


def test_the_headline_calls_a_loss_a_loss():
    losing = curves([-102, -104, -110, -118], rmg=(-108, -109, -112, -118), measure="profit")
    headline = findings.headline(losing)
    assert numbers_in(headline) == [0, 102, 2, 118]
    assert all(fact in headline for fact in ("loses 102.0", "loses 118.0", "below zero"))
    mixed = findings.headline(curves([5, 4, 1, -2], rmg=(3, 2, 0, -2), measure="profit"))
    assert "earns 5.0" in mixed and "loses 2.0" in mixed and "below zero" not in mixed


def test_the_gain_splits_into_its_two_sources():
    sentence = findings.sources_sentence(curves([100, 96, 90, 80]), 1, "your")
    assert sentence.startswith("With your 1 in advance")
    assert numbers_in(sentence) == [1, 8, 8] and "noise" not in sentence
    assert numbers_in(findings.sources_sentence(curves([100, 99, 90, 80]), 1, "your")) == [1, 8, 11]
    noisy = curves([100, 96, 90, 80], noisy=[Plan("tgp", 3, 2)])
    nearest = findings.sources_sentence(noisy, 3, "your")
    assert numbers_in(nearest) == [2, 5, 5] and "noise" in nearest.rpartition("5.0")[2]


def test_what_is_left_without_being_told():
    def left(mean, **options):
        result = result_of({Plan("learner", 3, 1): mean, Plan("gt", 3, 3): 80}, **options)
        return findings.learner_sentence(result)

    assert numbers_in(left(84))[-2:] == [84, 5] and "5% more" in left(84)
    assert numbers_in(left(76))[-2:] == [76, 5] and "5% less" in left(76)
    noisy = left(84, noisy=[Plan("learner", 3, 1)])
    assert numbers_in(noisy)[-1] == 84 and "no clear gain" in noisy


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
