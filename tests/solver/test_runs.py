import pytest
from hypothesis import given
from hypothesis import strategies as st

from asm_core import CascadeProblem, InputError, Settings, load_network, train
from tests import twin
from tests.twin import certain, on_columns


def reached_by(pick):
    return [head for wave in pick.waves for _, head in wave.fired]


@given(twin.networks(columns=2), st.sampled_from(["tgp", "rmg", "gt", "trgp"]), st.integers(0, 3))
def test_a_trace_tells_one_consistent_story(network, policy, l):
    trace = train(on_columns(network, precision="quick"), policy, 3, l, workers=1).run(1, 5)
    active = set()
    for pick in (pick for pick in trace.picks if pick.item is not None):
        assert pick.spent == (pick.item in active)
        assert not (pick.spent and pick.phase == "adaptive")
        frontier, before = {pick.item} - active, len(active)
        active |= frontier
        for wave in pick.waves:
            assert {tail for tail, _ in wave.fired + wave.failed} <= frontier
            frontier = {head for _, head in wave.fired}
            assert len(frontier) == len(wave.fired) and not frontier & active
            active |= frontier
        assert (pick.total, pick.gained) == (len(active), len(active) - before)
        if pick.phase != "initial" and policy != "trgp":
            assert pick.candidates[0].item == pick.item
            assert pick.expected == max(each.gain for each in pick.candidates)
    assert trace.scores["spread"] == len(active)


def test_an_initial_seed_already_reached_is_spent():
    trace = train(certain("a b, b c"), "given", 2, seeds=["a", "b"]).run()
    assert [(pick.spent, pick.gained) for pick in trace.picks] == [(False, 3), (True, 0)]


def test_a_run_ends_early_when_nobody_is_left():
    trace = train(certain("a b, b c"), "tgp", 3, 0).run()
    assert (len(trace.picks), trace.ended_early) == (1, True)


def test_a_policy_cannot_see_its_world_before_it_observes():
    trained = train(CascadeProblem(load_network("karate"), Settings(train_tasks=3)), "tgp", 3, 0)
    traces = [trained.run(world=world) for world in range(30)]
    assert len({trace.picks[0].item for trace in traces}) == 1
    assert len({trace.scores["spread"] for trace in traces}) > 1


@pytest.mark.parametrize(
    ("k", "l", "variant"),
    [
        (5, 0, "random greedy"),
        (5, 1, "special policy for l = 1"),
        (5, 2, "two-phase randomized greedy"),
        (5, 4, "special policy for k − l = 1"),
        (2, 1, "special policy for k − l = 1"),
    ],
)
def test_trgp_names_the_policy_that_serves_it(k, l, variant):
    problem = certain("a b, c d, e f", objective="profit")
    assert train(problem, "trgp", k, l).run().variant == variant


def test_trgp_passes_rather_than_take_a_loss():
    trained = train(certain("a b, a c, d e", objective="profit", seed_cost=2.5), "trgp", 3, 0)
    traces = [trained.run(world=world) for world in range(20)]
    assert {trace.picks[0].shortlist for trace in traces} == {("a", None, None)}
    assert {pick.item for trace in traces for pick in trace.picks} == {"a", None}
    assert {trace.scores["profit"] for trace in traces} == {0, 0.5}


@pytest.mark.parametrize(("policy", "l"), [("tgp", 0), ("tgp", 2), ("rmg", 2), ("gt", 4)])
def test_a_real_campaign_picks_as_the_simulated_one(policy, l):
    problem = CascadeProblem(load_network("community"), Settings(tasks="audience", train_tasks=4))
    trained = train(problem, policy, 4, l)
    picks, campaign, launched = trained.run(task=2).picks, trained.start(2), []
    while seeds := campaign.next_seeds():
        these = picks[len(launched) : len(launched) + len(seeds)]
        launched += seeds
        campaign.observe([node for pick in these for node in reached_by(pick)])
    assert launched == [pick.item for pick in picks]
    with pytest.raises(InputError, match="is over"):
        campaign.observe([])


def test_a_campaign_takes_a_product_of_your_own_and_survives_a_bad_report():
    trained = train(certain("a b, c d, c e"), "tgp", 2, 0)
    campaign = trained.start({("a", "b"): 1, ("c", "d"): 0, ("c", "e"): 0.5})
    assert campaign.next_seeds() == ["a"]
    with pytest.raises(InputError, match="no node called 'z'"):
        campaign.observe(["c", "z"])
    campaign.observe(["b"])
    assert campaign.next_seeds() == ["c"]
