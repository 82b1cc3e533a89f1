"""Migrations for campaigns that were saved in an earlier version of the file format."""

from typing import Any

from asm_core.campaigns.history import Entry
from asm_core.campaigns.record import Lists, Record
from asm_core.campaigns.setup import CampaignSetup


def with_later_fields(product: Any) -> dict[str, Any]:
    """Fill in the product's fields that earlier releases did not store.

    Those releases marked synthetic probabilities only by the word "invented" in `basis`.
    """
    has_invented_chances = "invented" in product["basis"]
    return {
        "invented": has_invented_chances and product["knowledge"] == "known",
        "invented_chances": has_invented_chances,
        "promise": None,
        "back_tested": False,
        **product,
    }


def from_version_1(setup: CampaignSetup, entries: tuple[Entry, ...], lists: Lists) -> Record:
    """Build a record from a version 1 file.

    That version stored neither the lists as first issued nor those chosen again. Both are recovered
    from the snapshot of the list that each entry holds.
    """
    history, issued = list(entries), dict(lists)
    for place, entry in reversed(list(enumerate(entries))):
        if entry.kind == "chosen again":
            history[place] = entry._replace(people=issued.get(entry.stage, ()))
        if entry.listed:
            issued[entry.stage] = entry.listed
    return Record(setup, tuple(history), issued, lists)
