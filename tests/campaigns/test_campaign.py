"""People do not do as they are told."""

from dataclasses import replace

import numpy as np
import pytest

from asm_core import CascadeProblem, InputError, load_campaign, recommend, train
from asm_core.campaigns.saving import to_bytes
from benchmarks.campaigns import coverage
from tests import twin


def leaves(*hubs):
    return [f"{hub}{leaf}" for hub in hubs for leaf in range("fedcba".index(hub) + 1)]


def means(campaign):
    return [audience.mean for audience in campaign.belief()]


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["spread", "profit"])
@pytest.mark.parametrize(
    ("policy", "l", "waits"),
    [
        ("tgp", 2, None),
        ("tgp", 0, 1),
        ("tgp", 2, 0),
        ("rmg", 3, None),
        ("learner", 2, 2),
        ("trgp", 2, None),
    ],
)
def test_it_picks_what_a_replay_picks_even_if_saved_at_every_step(
    community, objective, policy, l, waits
):
    settings = replace(community.settings, train_tasks=6, objective=objective, seed_cost=3)
    trained = train(CascadeProblem(community.network, settings), policy, 6, l, waits=waits)
    picks, campaign = [pick for pick in trained.run().picks if pick.item], trained.start(0)
    for launch in sorted({pick.launch for pick in picks}):
        batch = [pick for pick in picks if pick.launch == launch]
        assert campaign.next_seeds() == [pick.item for pick in batch]
        campaign.observe([b for pick in batch for wave in pick.waves for _, b in wave.fired])
        campaign = load_campaign(to_bytes(campaign.record))
    assert (campaign.next_seeds(), campaign.reach) == ([], trained.run().scores["spread"])


def test_each_contact_has_a_gain_a_reason_and_a_stand_in(stars):
    assert stars.contacts() == [
        ("a", "a", 7, "Chosen in advance; 6 contacts to win", "c"),
        ("b", "b", 6, "Chosen in advance; 5 contacts to win", "c"),
    ]
    assert stars.to_csv().splitlines()[1] == "a,a,7.0,Chosen in advance; 6 contacts to win,c,c"
    assert stars.outlook() == [(13, 13, 13), (18, 18, 18), (22, 22, 22)]


def test_a_decline_brings_the_best_person_keeps_the_budget_and_is_final(stars):
    stars.decline("b")
    seeds = []
    while listed := stars.next_seeds():
        seeds.append(listed)
        stars.observe(leaves(*listed))
    assert seeds == [["a", "c"], ["d"], ["e"]]


def test_seeding_someone_else(stars):
    stars.replace("a", "f")
    assert (stars.next_seeds(), stars.contacts()[0].reason) == (
        ["f", "b"],
        "Your choice; 1 contact to win",
    )
    stars.observe(leaves("f", "b"))
    assert stars.next_seeds() == ["a"]


def test_ruled_out_people_are_never_seeds_and_can_still_adopt(stars):
    stars.rule_out(["a", "c"])
    assert stars.next_seeds() == ["d", "b"]
    stars.observe(["a"])
    assert (stars.next_seeds(), stars.reach) == (["e"], 3)


def test_earlier_owners_are_neither_seeds_nor_reach(stars):
    stars.had_before(["a", *leaves("b", "c")])
    assert [(each.person, each.gain) for each in stars.contacts()] == [("d", 4), ("b", 1)]
    stars.observe(leaves("b", "d"))
    assert stars.reach == 5


def test_a_list_stays_put_after_a_late_report_until_it_is_chosen_again(stars):
    stars.observe(leaves("a", "b"))
    stars.report_late(leaves("c"))
    assert [(each.person, each.gain) for each in stars.contacts()] == [("c", 1)]
    stars.choose_again()
    assert (stars.next_seeds(), stars.reach) == (["d"], 17)


def test_a_late_report_teaches_what_it_would_have_taught_on_time(community):
    trained = train(community, "learner", 6, 3)
    adopters = [b for pick in trained.run().picks[:3] for wave in pick.waves for _, b in wave.fired]
    prompt, tardy = trained.start(), trained.start()
    prompt.observe(adopters)
    tardy.observe(adopters[1::2])
    assert means(tardy) != pytest.approx(means(prompt))
    tardy.report_late(adopters[::2])
    tardy.choose_again()
    assert means(tardy) == pytest.approx(means(prompt))
    assert tardy.next_seeds() == prompt.next_seeds()


def test_an_adopter_goes_with_the_launch_whose_ties_lead_to_them(stars):
    stars.observe(["a0"])
    stars.observe(["c0", "a1", "e", "e0"])
    first, second = (
        [{stars.network.labels[person] for person in people} for people in cascade[1:]]
        for cascade in stars.situation.cascades
    )
    assert first == [{"a", "b"}, {"a", "b", "a0", "a1"}]
    assert second == [{"c", "e"}, {"c", "c0", "e", "e0"}]  # e adopted with no contact who did


def test_a_lone_adopters_contacts_are_evidence(community):
    quiet, lone = (train(community, "learner", 4, 1).start() for _ in range(2))
    audience = next(each for each in quiet.belief() if quiet.record.listed[0] not in each.members)
    quiet.observe([])
    lone.observe([community.labels[audience.members[0]]])
    place = [each.name for each in quiet.belief()].index(audience.name)
    assert means(lone)[place] < 0.5 * means(quiet)[place]


def test_any_entry_can_be_undone(stars):
    stars.decline("a")
    stars.rule_out(["f"])
    stars.undo(0)
    assert stars.next_seeds() == ["a", "b"]
    stars.observe(["f0"])
    stars.observe(leaves("c"))
    stars.undo(1)  # the first launch: its list opens again, and the later facts stay
    assert (stars.next_seeds(), stars.reach) == (["a", "b"], 5)
    stars.observe(leaves("a", "b"))
    assert (stars.next_seeds(), stars.reach) == (["d"], 18)


def test_a_simulated_campaign_says_so_until_that_is_all_undone(stars):
    stars.simulate()
    assert (stars.reach, stars.simulated) == (13, True)
    stars.observe([])
    stars.undo(0)
    assert stars.simulated
    stars.undo()
    assert not stars.simulated


@pytest.mark.parametrize(
    ("action", "arguments", "cause"),
    [
        ("observe", [["a0", "a00"]], "no node called 'a00'. Is it 'a0'"),
        ("observe", ["a0"], "list of people"),
        ("decline", ["c"], "c is not on the list"),
        ("replace", ["a", "b"], "b is on the list already"),
        ("report_late", [["a0"]], "No launch has been recorded"),
        ("rule_out", [[]], "at least one"),
        ("undo", [], "no entry -1"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(stars, action, arguments, cause):
    with pytest.raises(InputError, match=cause):
        getattr(stars, action)(*arguments)
    assert (stars.history, stars.next_seeds()) == ([], ["a", "b"])


def test_gains_agree_with_exact_values():
    problem = twin.certain("a b, b c, a c, c d, e c, e f", 0.5)
    contacts = train(problem, "given", 2, seeds=["a", "e"]).start("p").contacts()
    alone, both = (twin.exact_spread(problem.network, [0.5] * 6, seeds) for seeds in ([0], [0, 4]))
    assert [each.gain for each in contacts] == pytest.approx([alone, both - alone], rel=0.02)


def test_a_product_like_a_past_one_starts_there_and_still_learns(community):
    campaign = train(community, "tgp", 4, 0).start(like="Past product 3")
    before = np.array(means(campaign))
    assert np.count_nonzero(before > 0.2) == 3
    campaign.observe([])
    assert (np.array(means(campaign)) / before).min() < 0.5
    with pytest.raises(InputError, match="no past product"):
        train(community, "tgp", 4, 0).start(like=20)


def test_the_advice_starts_a_campaign_with_the_people_it_names(community):
    advice = recommend(
        CascadeProblem(community.network, replace(community.settings, test_tasks=6)),
        4,
        waits=0,
        min_l=2,
    )
    assert advice.start(0).next_seeds()[: advice.l] == advice.initial_set


@pytest.mark.slow
@pytest.mark.parametrize(("policy", "own"), [("tgp", False), ("learner", True)])
def test_the_range_covers_as_often_as_it_says(community, policy, own):
    """`make bench ONLY=campaigns` runs more campaigns, and more kinds."""
    assert 0.7 < np.mean(coverage(community, policy, 5, 3, 40, own)) < 0.93
