"""Sentences that describe a campaign to its user."""

from collections.abc import Sequence

from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.history import Entry
from asm_core.campaigns.setup import Product
from asm_core.chance import LIKELY
from asm_core.results.wording import between, count, joined, number

_NAMED = 3  # the people named before "and 5 others"


def so_far(campaign: Campaign) -> str:
    """Summarize the spread so far, and compare it with the forecast."""
    launches, prices = campaign.situation.launches, campaign.record.setup.prices
    if not launches:
        return "" if campaign.record.listed else "The campaign is over: nobody is left to seed."
    reached, profit = count(campaign.reach, "person", "people"), ""
    if prices:
        paid = sum(prices.costs[list(launch.listed)].sum() for launch in launches)
        profit = f", for a profit of {number(prices.value * campaign.reach - paid)}"
    first = None if campaign.record.listed else campaign.first_forecast()
    if not first:
        expected = number(sum(launch.expected for launch in launches))
        return f"So far it has reached {reached} where {expected} were expected{profit}."
    side = "below" if campaign.reach < first.low else "within"
    side = "above" if campaign.reach > first.high else side
    forecast = f"{side} the first forecast of {between(first, 'spread')}"
    return f"The campaign is over. It reached {reached}{profit}: {forecast}."


def prospect(campaign: Campaign) -> str:
    """Return a sentence on the likely final spread, or "" once the campaign is over."""
    ranges = campaign.outlook()
    if not ranges:
        return ""
    people = "person" if ranges[-1].high == 1 else "people"
    likely = between(ranges[-1], "spread")
    product = campaign.record.setup.product
    subject = f"With {product.name}, the" if product.knowledge == "known" else "The"
    if product.is_back_tested and not campaign.situation.active.any():
        subject = "Judging by the back-test of every product, the"
    return f"{subject} campaign is {LIKELY:.0%} likely to reach {likely} {people} in all."


def what_is_known(product: Product) -> str:
    return {
        "nothing": "The product is learnt from who adopts.",
        "like": f"The product is taken to be like {product.name}, and is learnt from who adopts.",
        "known": f"The plan is told how {product.name} spreads.",
    }[product.knowledge]


def entry_text(campaign: Campaign, entry: Entry) -> str:
    """Describe an entry of `campaign.record.history`, whose people are node indices."""

    def named(people: Sequence[int]) -> str:
        names = [campaign.directory.shown[person] for person in people[: _NAMED + 1]]
        rest = [f"{len(people) - _NAMED:,} others"] if len(people) > len(names) else names[_NAMED:]
        return joined(names[:_NAMED] + rest)

    who = named(entry.people)
    match entry.kind:
        case "launch":
            others = named([person for person in entry.people if person not in entry.listed])
            return f"Seeded {named(entry.listed)}. Adopted: {others or 'nobody else'}."
        case "late":
            return f"Reported late: {who}."
        case "had":
            return f"Had it before the start: {who}."
        case "ruled out":
            return f"Ruled out: {who}."
        case "declined":
            return f"{who} declined."
        case "replaced":
            return (
                f"{named(entry.people[1:])} is to be seeded instead of {named(entry.people[:1])}."
            )
        case _:
            return "The list was chosen afresh."
