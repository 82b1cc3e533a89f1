"""Warnings that a log's test periods are unlike its training periods, or a person is inactive."""

from collections.abc import Iterable, Sequence
from statistics import fmean, median

from asm_core.networks.network import Network

_MUCH = 1.5  # times as busy, or as quiet
_INCOMPLETE = 0.25  # as a fraction of the median period's contacts


def pace_cautions(network: Network, past: Sequence[str], new: Sequence[str]) -> tuple[str, ...]:
    """Warn if the test periods are much busier or quieter than the training ones, or incomplete.

    `past` and `new` are the training and test columns.
    """
    if network.back_test:
        return _if_unlike(network.back_test.later_pace, f"The rows from {network.back_test.cut} on")
    activity = network.activity
    if not activity or set(past) == set(new):
        return ()
    contacts = dict(zip(activity.periods, activity.contacts, strict=True))
    last = activity.periods[-1]
    usual = median(activity.contacts[:-1])
    notes = []
    if last in new and contacts[last] < _INCOMPLETE * min(usual, activity.contacts[-2]):
        notes.append(
            f"The last {activity.unit}, {last}, has only {contacts[last] / usual:.0%} of the usual "
            "contacts, so it may be incomplete. Consider leaving it out of the new products."
        )
        new = [name for name in new if name != last]
    before = fmean(contacts[name] for name in past)
    if new and before:
        pace = fmean(contacts[name] for name in new) / before
        notes += _if_unlike(pace, f"The {activity.unit}s that are tested on")
    return tuple(notes)


def quiet_cautions(network: Network, people: Iterable[int], names: Sequence[str]) -> list[str]:
    """Return a warning that names those of these people who are no longer active, if any."""
    quiet = [
        f"{name} (last active: {network.quiet[person]})"
        for person, name in zip(people, names, strict=True)
        if person in network.quiet
    ]
    if not quiet:
        return []
    return [f"Gone quiet in the log: {', '.join(quiet)}. Check that they are still there."]


def _if_unlike(pace: float, which: str) -> tuple[str, ...]:
    """Return a warning if `pace`, the ratio of test contacts to training ones, is far from 1."""
    if pace >= _MUCH:
        change, effect = f"{pace:.1f} times as busy as", "further"
    elif pace <= 1 / _MUCH:
        change, effect = f"only {pace:.0%} as busy as", "less far"
    else:
        return ()
    return (f"{which} are {change} the past, so word spreads {effect} than it did then.",)
