"""The seeds to contact now, each with a marginal gain, a reason and a stand-in (a substitute)."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from asm_core.arrays import Floats
from asm_core.campaigns.history import Situation
from asm_core.campaigns.record import Record
from asm_core.cascades.learning.summary import Audience
from asm_core.networks.network import Network
from asm_core.results.spreadsheet import to_csv
from asm_core.results.wording import count

_KEEN = 1.15  # the ratio of posterior to prior mean above which an audience's interest is "high"


class _Contact(NamedTuple):
    person: Hashable
    name: str
    gain: float
    reason: str
    stand_in: Hashable | None


class Contact(_Contact):
    """A person to contact now. It unpacks as a tuple of the first five attributes.

    Attributes:
        person: Their id.
        name: Their name.
        gain: Their expected marginal gain in adopters, themselves included, given the seeds higher
            in the list.
        reason: Why they are listed, in words.
        stand_in: The id of whoever takes their place if they are the first to decline, or None.
        address: Their e-mail address, or an empty string.
    """

    address = ""  # not a field of the tuple, since callers unpack that into five names

    def at(self, address: str) -> "Contact":
        """Set the address, and return this contact."""
        self.address = address
        return self


def contacts_of(
    record: Record,
    situation: Situation,
    gains: Floats,
    stand_ins: Sequence[int | None],
    moves: Sequence[tuple[Audience, Audience]],
) -> list[Contact]:
    """Build a `Contact` for each seed on the open list.

    `moves` holds the prior and posterior summaries of each audience.
    """
    network = record.setup.network
    chosen = {entry.people[1] for entry in record.history if entry.kind == "replaced"}

    def reason(person: int) -> str:
        heads = network.heads[network.out_start[person] : network.out_start[person + 1]]
        waiting = int(np.count_nonzero(~situation.active[heads]))
        reach = f"{count(waiting, 'contact')} to win" if waiting else "no contact left to win"
        if person in network.quiet:
            return f"Gone quiet, last active: {network.quiet[person]}; {reach}"
        if person in chosen:
            return f"Your choice; {reach}"
        if person in record.setup.launches[record.stage].fixed:
            return f"Chosen in advance; {reach}"
        if moves:
            before, now = moves[record.setup.product.prior.audience[person]]
            if now.mean > _KEEN * before.mean:
                return f"Interest looks high among {now.in_words}; {reach}"
            if not situation.active[now.members].any():
                return f"Nobody among {now.in_words} has it yet; {reach}"
        return reach.capitalize()

    return [
        Contact(
            network.labels[person],
            network.names[person],
            gain,
            reason(person),
            None if stand_in is None else network.labels[stand_in],
        ).at(network.addresses[person] if network.addresses else "")
        for person, gain, stand_in in zip(record.listed, gains.tolist(), stand_ins, strict=True)
    ]


def contacts_csv(network: Network, contacts: Sequence[Contact]) -> str:
    rows = [
        (
            name,
            person,
            round(gain, 1),
            reason,
            "" if stand_in is None else network.names[network.position(stand_in)],
            "" if stand_in is None else stand_in,
        )
        for person, name, gain, reason, stand_in in contacts
    ]
    columns = ["name", "id", "expected_gain", "reason", "stand_in", "stand_in_id"]
    table = pd.DataFrame(rows, columns=columns, dtype=object)
    if network.addresses:
        table["address"] = [contact.address for contact in contacts]
    return to_csv(table)
