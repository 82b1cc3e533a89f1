"""The words of a replay: pseudo-code, and a sentence on each step."""

from collections.abc import Hashable
from dataclasses import dataclass

from asm_core.networks.network import Network
from asm_core.results.wording import count
from asm_core.runs.trace import Pick, Trace

TRAIN, LAUNCH, CHOOSE, WATCH = 1, 3, 5, 6  # lines of the pseudo-code
_BEFORE, _ARRIVES = "Before the product is known", "When the product arrives"


def pseudo_code(trace: Trace) -> list[str]:
    l, rest = trace.l, trace.k - trace.l
    if trace.policy == "gt":
        train = f"  {l} times: add the best person on average"
        return [_BEFORE, train, _ARRIVES, f"  seed those {l}, whatever the product"]
    train, choose, watch = {
        "tgp": (
            "add the best person on average",
            "seed the person of highest expected gain",
            "watch the cascade, then update the gains",
        ),
        "rmg": (
            "add who best fits every past plan",
            "add the person of highest expected gain",
            "do not look: the cascade stays unseen",
        ),
        "trgp": (
            f"draw one of the best {l} on average",
            f"draw one of the best {rest}; a dummy passes",
            "watch the cascade, then update the gains",
        ),
    }[trace.policy]
    launch, loop = f"  seed the {l} chosen in advance", f"  repeat {count(rest, 'time')}:"
    if trace.branch:
        rounds = sum(pick.phase == "adaptive" for pick in trace.picks)
        launch = "  toss a coin; " + ("seed those chosen" if not rounds else "seed none in advance")
        loop = f"  repeat {count(rounds, 'time')}:"
        if trace.picks and len(trace.picks[-1].shortlist) == 1:
            choose = "seed the best person, or pass"
    train = "nothing: this special case trains no seed" if trace.branch and rest > 1 else train
    lines = [_BEFORE, f"  {count(l, 'time')}: {train}", _ARRIVES, launch, loop]
    return [*lines, f"      {choose}", f"      {watch}"]


@dataclass(frozen=True)
class Narrator:
    network: Network
    trace: Trace
    product: str
    past_products: int

    @property
    def _profit(self) -> bool:
        return "profit" in self.trace.scores

    def name(self, label: Hashable | None) -> str:
        if label is None:
            return "pass"
        name = self.network.names[self.network.position(label)]
        return f"Person {name}" if name.isdigit() else name

    def _worth(self, value: float, decimals: int = 1) -> str:
        if self._profit:
            return f"{value:,.1f} in profit"
        return f"{value:,.1f} people" if decimals else count(value, "person", "people")

    def training(self, pick: Pick, turn: int) -> str:
        past = count(self.past_products, "past product")
        opening = "The new product is not known yet. " if turn == 0 else ""
        if pick.item is None:
            return f"{opening}The draw from the shortlist is a dummy: this place stays empty."
        who, worth = self.name(pick.item), self._worth(pick.expected)
        if pick.shortlist:
            return (
                f"{opening}{who} is drawn from a shortlist of {len(pick.shortlist)}, and adds "
                f"{worth} on average over {past}."
            )
        on_top = " on top of those already chosen" if turn else ""
        if self.trace.policy == "rmg":
            on_top = " on top of the seeds each has so far"
        return f"{opening}Over {past}, {who} adds the most{on_top}: {worth} on average."

    def arrival(self) -> str:
        trace, rest = self.trace, self.trace.k - self.trace.l
        if trace.branch:
            return (
                f"{self.product} arrives. TRGP's {trace.variant} tosses its coin: {trace.branch}."
            )
        how = "all at once, seeing no cascade" if trace.policy == "rmg" else "one at a time"
        ready = f"{count(trace.l, 'seed')} chosen in advance will go out at once"
        if not rest:
            return f"{self.product} arrives. The {ready}."
        if not trace.l:
            return f"{self.product} arrives. Every seed will be chosen for it, {how}."
        return f"{self.product} arrives. The {ready}; {rest} more will be chosen for it, {how}."

    def why(self, pick: Pick) -> str:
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
            expected = "" if pick.spent else f", and is expected to add {worth} for this product"
            return f"{who} was chosen in advance{expected}."
        if len(pick.shortlist) > 1:
            return (
                f"{who} is drawn at random from the best {len(pick.shortlist)}, expecting {worth}."
            )
        others = [each for each in pick.candidates if each.item != pick.item]
        ahead = f", ahead of {self.name(others[0].item)} at {others[0].gain:,.1f}" if others else ""
        if others and round(others[0].gain, 1) == round(pick.expected, 1):
            ahead = f", about level with {self.name(others[0].item)}"
        basis = "Seeing no cascade" if pick.phase == "blind" else "Given who is reached so far"
        return f"{basis}, {who} promises the most: {worth}{ahead}."

    def wave(self, number: int, fired: int, failed: int) -> str:
        if not fired:
            return f"Wave {number}: {count(failed, 'try', 'tries')}, no success. The cascade ends."
        return (
            f"Wave {number}: the newly reached get one try at each contact. "
            f"{count(fired, 'try succeeds', 'tries succeed')} and {count(failed, 'fails', 'fail')}."
        )

    def outcome(self, pick: Pick) -> str:
        if pick.item is None:
            return ""
        if pick.spent:
            return "Another seed's cascade reaches them anyway, so this seed is wasted."
        return f"This time the seed brought {self._worth(pick.gained, 0)}."

    def brief(self, pick: Pick) -> str:
        if pick.item is None:
            return "Passes."
        if pick.spent:
            return f"{self.name(pick.item)} was already reached: a wasted seed."
        return f"{self.name(pick.item)}: expected {pick.expected:,.1f}, got {pick.gained:,.4g}."

    def tally(self) -> str:
        seeds = [pick for pick in self.trace.picks if pick.item is not None]
        wasted = sum(pick.spent for pick in seeds)
        waste = f"{wasted} wasted on people already reached" if wasted else "none wasted"
        early = " It stopped early: nobody was left." if self.trace.ended_early else ""
        return f"{count(len(seeds), 'seed')}, {waste}.{early}"

    def ending(self) -> str:
        reached = count(self.trace.scores["spread"], "person", "people")
        profit = f" for a profit of {self.trace.scores['profit']:,.1f}" if self._profit else ""
        return f"The campaign reached {reached}{profit} with {self.tally()}"
