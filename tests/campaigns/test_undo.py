"""An undo removes one entry, and nothing else."""

from random import Random

import pytest

from asm_core import InputError, load_campaign, train
from asm_core.campaigns.saving import to_bytes
from tests import twin


def test_a_report_that_repeats_an_undone_one_keeps_everyone_in_it(stars):
    stars.observe(["a0", "a1"])
    stars.observe(["a", "a0", "a1", "c0"])
    stars.undo(0)
    assert (stars.reach, stars.history[0].people) == (5, ("a", "a0", "a1", "c0"))
    assert stars.next_seeds() == ["a", "b"]


def test_declines_can_be_undone_in_any_order(stars):
    stars.decline("a")
    stars.decline("b")
    assert stars.next_seeds() == ["c", "d"]
    stars.undo(0)
    assert stars.next_seeds() == ["a", "c"]
    stars.undo()
    assert (stars.history, stars.next_seeds()) == ([], ["a", "b"])


def test_an_undone_launch_has_its_own_place_in_the_outlook(stars):
    stars.observe([])
    stars.observe([])
    stars.undo(0)
    assert [each.mean for each in stars.outlook()] == [14, 18]


def test_whoever_is_listed_stays_when_an_undo_frees_someone_better(stars):
    stars.rule_out(["c"])
    stars.observe([])
    stars.undo(0)
    assert stars.next_seeds() == ["d"]


class SweepCache:
    """What the entries say, in the plainest way."""

    def __init__(self):
        self.entries = []  # each a kind, its people and the list of its time

    def of(self, *kinds):
        return {person for kind, people, _ in self.entries if kind in kinds for person in people}

    @property
    def seeds(self):
        return [s for kind, _, listed in self.entries if kind == "observe" for s in listed]

    @property
    def reach(self):
        return len({*self.seeds, *self.of("observe", "report_late")} - self.of("had_before"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_a_random_walk_agrees_with_a_plain_ledger(seed):
    random, ring = Random(seed), ",".join(f"{n} {(n + s) % 40}" for n in range(40) for s in (1, 5))
    objective = random.choice(["spread", "profit"])
    problem = twin.certain(ring, 0.3, objective=objective, precision="quick")
    policy = random.choice(["tgp", "learner", "trgp", "gt"])
    campaign = train(problem, policy, 6, random.randint(0, 4)).start(random.choice([None, "p"]))
    ledger, first = SweepCache(), campaign.next_seeds()
    for _ in range(20):
        before, listed = campaign.record, campaign.next_seeds() or ["0"]
        people = random.sample(problem.labels, 2)
        repeats = sorted(ledger.of("observe").union(ledger.seeds))[: random.randint(0, 9)]
        action, *arguments = random.choice(
            [
                *[("observe", list(dict.fromkeys(people + repeats)))] * 2,
                *[("decline", random.choice(listed))] * 2,
                ("replace", random.choice(listed), people[0]),
                ("rule_out", list(dict.fromkeys([*people, listed[0]]))),
                ("had_before", people),
                ("report_late", people),
                ("choose_again",),
                *[("undo", random.randint(0, len(before.history)))] * 3,
            ]
        )
        try:
            getattr(campaign, action)(*arguments)
        except InputError:
            assert campaign.record is before
            continue
        if action == "undo":
            del ledger.entries[arguments[0]]
        else:
            given = arguments[0] if arguments and isinstance(arguments[0], list) else arguments
            ledger.entries.append((action, tuple(given), tuple(campaign.history[-1].listed)))
        now, record = campaign.next_seeds(), campaign.record
        assert [(e.people, e.listed) for e in campaign.history] == [e[1:] for e in ledger.entries]
        assert campaign.reach == ledger.reach
        closed = ledger.of("decline", "rule_out", "had_before").union(ledger.seeds)
        assert closed.isdisjoint(now) and len(set(now)) == len(now) == len(campaign.contacts())
        assert len(ledger.seeds) + sum(map(len, record.lists.values())) <= 6
        assert len(campaign.outlook()) == (len(record.lists) + len(record.later) if now else 0)
        assert all(campaign.reach <= low <= high <= 40 for _, low, high in campaign.outlook())
        if action in ("decline", "rule_out", "replace") and record.stage == before.stage:
            assert set(listed) - closed - {arguments[0] if action == "replace" else None} <= set(
                now
            )
        copy = load_campaign(to_bytes(record))
        assert (copy.history, copy.next_seeds()) == (campaign.history, now)
        if action != "undo":
            copy.undo()
            assert (copy.record.history, copy.record.listed) == (before.history, before.listed)
    while campaign.history:
        campaign.undo(random.randrange(len(campaign.history)))
    assert (campaign.next_seeds(), campaign.reach) == (first, 0)
