"""The text of a replay: pseudo-code, and a sentence for each step."""

from collections.abc import Hashable
from dataclasses import dataclass

from asm_core.networks.network import Network
from asm_core.policies.catalogue import POLICIES
from asm_core.policies.policy import Policy
from asm_core.results.wording import count, joined, person
from asm_core.runs.trace import Pick, Trace

TRAIN, LAUNCH, CHOOSE, WATCH = 1, 3, 5, 6  # lines of the pseudo-code
_BEFORE, _ARRIVES = "Before the product is known", "When the product arrives"


@dataclass(frozen=True)
class Narrator:
    """The writer of the sentences for one trace's replay."""

    network: Network
    trace: Trace
    product: str
    past_products: int
    told: str  # what a policy with `knows_task` knows, if that comes from observed data

    @property
    def _profit(self) -> bool:
        return "profit" in self.trace.scores

    @property
    def traits(self) -> Policy:
        return POLICIES[self.trace.policy]

    @property
    def watches(self) -> bool:
        """Whether the policy observes any cascade before a later pick in this run."""
        return self.traits.watches and all(pick.phase != "blind" for pick in self.trace.picks)

    def pseudo_code(self) -> list[str]:
        """Return the run's pseudo-code, whose lines TRAIN, LAUNCH, CHOOSE and WATCH index."""
        trace, l, rest = self.trace, self.trace.l, self.trace.k - self.trace.l
        train = self.traits.training_rule.format(l=l)
        train = "nothing: this special case trains no seed" if trace.branch and rest > 1 else train
        before = [f"sign up your own {trace.own}"] if trace.own else []
        before += [f"{count(l - trace.own, 'time')}: {train}"] if l > trace.own else []
        opening = [_BEFORE, f"  {'; then '.join(before) or 'nothing'}", _ARRIVES]
        if not self.traits.adapts:
            return [*opening, f"  seed those {l}, whatever the product"]
        watching = ", and watch" if self.watches else ""
        launch = (
            f"  seed the {l} chosen in advance{watching}"
            if l
            else "  no seed was chosen in advance"
        )
        rounds, loop = rest, ""
        choose = "seed the person of highest expected gain"
        watch = "watch the cascade, then update the gains"
        if self.traits.may_pass:
            choose = f"draw one of the best {rest}; a dummy passes"
        elif not self.watches:
            choose = "add the person of highest expected gain"
            watch = "do not look: the cascade stays unseen"
        elif trace.batches:
            loop = f"  for each batch ({' + '.join(map(str, trace.batches))}):"
            choose = "fill it by expected gain, without looking"
            watch = "launch it, watch, then update the gains"
        if self.traits.learns:
            watch = f"{'launch it, ' if trace.batches else ''}see who adopts, update the belief"
        if trace.branch:
            rounds = sum(pick.phase == "adaptive" for pick in trace.picks)
            launch = "  toss a coin; " + ("seed none in advance" if rounds else "seed those chosen")
            if trace.picks and len(trace.picks[-1].shortlist) == 1:
                choose = "seed the best person, or pass"
        if not rounds:
            return [*opening, launch]
        loop = loop or (f"  repeat {rounds} times:" if rounds > 1 else "  once:")
        return [*opening, launch, loop, f"      {choose}", f"      {watch}"]

    def name(self, label: Hashable | None) -> str:
        """Return a person's name to show, or "pass" for None."""
        if label is None:
            return "pass"
        return person(self.network.names[self.network.position(label)])

    def _worth(self, value: float, decimals: int = 1) -> str:
        """Format a marginal gain, in people or in profit."""
        if self._profit:
            return f"{value:,.1f} in profit"
        return f"{value:,.1f} people" if decimals else count(value, "person", "people")

    def training(self, pick: Pick, index: int) -> str:
        """Explain one pick of the initial set during training."""
        past = count(self.past_products, "past product")
        opening = "The new product is not known yet. " if index == 0 else ""
        if pick.item is None:
            return f"{opening}The draw from the shortlist is a dummy: this place stays empty."
        who, worth = self.name(pick.item), self._worth(pick.expected)
        if pick.shortlist:
            return (
                f"{opening}{who} is drawn from a shortlist of {len(pick.shortlist)}, and adds "
                f"{worth} on average over {past}."
            )
        is_on_top = index or self.trace.own or self.traits.draws_at_random
        on_top = f" on top of {self.traits.builds_on}" if is_on_top else ""
        return f"{opening}Over {past}, {who} adds the most{on_top}: {worth} on average."

    def arrival(self) -> str:
        """Say that the product arrives, and how its seeds will be chosen."""
        trace, rest = self.trace, self.trace.k - self.trace.l
        if trace.branch:
            whose = f"{self.traits.short_name}'s {trace.variant}"
            return f"{self.product} arrives. {whose} tosses its coin: {trace.branch}."
        how = "one at a time" if self.watches else "all at once, seeing no cascade"
        if self.watches and trace.batches:
            sizes = joined([*map(str, trace.batches)])
            how = f"in {'batches' if len(trace.batches) > 1 else 'one batch'} of {sizes}"
        ready = f"{count(trace.l, 'seed')} chosen in advance will go out at once"
        if not rest:
            return f"{self.product} arrives. The {ready}."
        if self.traits.learns:
            first = f"The {ready}; {rest} more" if trace.l else "Every seed"
            return (
                f"{self.product} arrives, and the learner is not told how it will spread. {first} "
                f"will be chosen {how}, from who adopts."
            )
        told = f", and {self.traits.short_name} is told {self.told}" if self.told else ""
        if not trace.l:
            return f"{self.product} arrives{told}. Every seed will be chosen for it, {how}."
        return (
            f"{self.product} arrives{told}. The {ready}; {rest} more will be chosen for it, {how}."
        )

    def why(self, pick: Pick, opens_batch: bool) -> str:
        """Explain why a pick was made."""
        who, worth = self.name(pick.item), self._worth(pick.expected)
        if pick.item is None:
            if pick.phase == "initial":
                return "Pass: training drew a dummy for this place, so nobody is seeded."
            dummies = pick.shortlist.count(None)
            return (
                f"Pass. Dummies fill {dummies} of the shortlist's {len(pick.shortlist)} places, as "
                "too few people are worth their cost, and a dummy was drawn. The round is used up."
            )
        if pick.phase == "initial":
            product = "a product like the past ones" if self.traits.learns else "this product"
            expected = "" if pick.spent else f", and is expected to add {worth} for {product}"
            is_own = any(pick is each for each in self.trace.picks[: self.trace.own])
            return f"{who} was chosen in advance{' by you' * is_own}{expected}."
        if len(pick.shortlist) > 1:
            return (
                f"{who} is drawn at random from the best {len(pick.shortlist)}, expecting {worth}."
            )
        others = [each for each in pick.candidates if each.item != pick.item]
        ahead = f", ahead of {self.name(others[0].item)} at {others[0].gain:,.1f}" if others else ""
        if others and round(others[0].gain, 1) == round(pick.expected, 1):
            ahead = f", about level with {self.name(others[0].item)}"
        basis = "Seeing no cascade" if pick.phase == "blind" else "Given who is reached so far"
        basis = "On its belief so far" if self.traits.learns else basis
        basis = basis if opens_batch else "On top of this batch's earlier picks"
        return f"{basis}, {who} promises the most: {worth}{ahead}."

    def wave(self, number: int, fired: int, failed: int) -> str:
        """Describe one cascade step, from its numbers of successful and failed activations."""
        if not fired:
            return f"Wave {number}: {count(failed, 'try', 'tries')}, no success. The cascade ends."
        return (
            f"Wave {number}: the newly reached get one try at each contact. "
            f"{count(fired, 'try succeeds', 'tries succeed')} and {count(failed, 'fails', 'fail')}."
        )

    def outcome(self, pick: Pick) -> str:
        """Report a single seed's realized marginal gain."""
        if pick.item is None:
            return ""
        if pick.spent:
            return "Another seed's cascade reaches them anyway, so this seed is wasted."
        return f"This time the seed brought {self._worth(pick.gained, 0)}."

    def batch_outcome(self, pick: Pick, size: int, is_full: bool) -> str:
        """Report a batch's realized marginal gain, or that it is still being filled."""
        if not is_full:
            return f"Nobody goes out until the batch has its {size} seeds."
        return f"The batch of {size} goes out together, and brings {self._worth(pick.gained, 0)}."

    def brief(self, pick: Pick) -> str:
        """Summarise a pick in a few words, for runs that are shown side by side."""
        if pick.item is None:
            return "Passes."
        if pick.spent:
            return f"{self.name(pick.item)} was already reached: a wasted seed."
        return f"{self.name(pick.item)}: expected {pick.expected:,.1f}, got {pick.gained:,.4g}."

    def tally(self) -> str:
        """Count the seeds, and those that were wasted or lost money."""
        seeds = [pick for pick in self.trace.picks if pick.item is not None]
        wasted = sum(pick.spent for pick in seeds)
        waste = f"{wasted} wasted on people already reached" if wasted else "none wasted"
        # A batch has one joint gain, so a loss cannot be attributed to any one of its seeds.
        if self._profit and not self.trace.batches and not self.traits.learns:
            losing = sum(pick.gained < 0 for pick in seeds)
            waste = f"of which {losing or 'none'} lost money"
        elif self._profit and not wasted:
            waste = "none on people already reached"
        early = " It stopped early: nobody was left." if self.trace.ended_early else ""
        return f"{count(len(seeds), 'seed')}, {waste}.{early}"

    def seeds(self) -> str:
        """List the seeds by name."""
        names = [self.name(pick.item) for pick in self.trace.picks if pick.item is not None]
        return f"{joined(names)}." if names else ""

    def ending(self) -> str:
        """Summarise the whole campaign."""
        reached = count(self.trace.scores["spread"], "person", "people")
        profit = f" for a profit of {self.trace.scores['profit']:,.1f}" if self._profit else ""
        return f"The campaign reached {reached}{profit} with {self.tally()}"
