"""Formatting of numbers, units and names for sentences shown to users."""

from collections.abc import Sequence

from asm_core.networks.network import Network
from asm_core.results.intervals import Range


def count(number: float, noun: str, plural: str = "") -> str:
    """Return a whole number with its noun, such as "1 seed" or "1,200 seeds"."""
    return f"{number:,.0f} {noun if round(number) == 1 else plural or noun + 's'}"


def waiting(waits: int) -> str:
    """Return "no wait", "1 wait", "2 waits" and so on."""
    return count(waits, "wait") if waits else "no wait"


def in_advance(l: int) -> str:
    """Format l as "3 in advance", since the bare letter reads as I or 1."""
    return f"{l or 'none'} in advance"


def split_of_seeds(k: int, l: int, own: int) -> str:
    """Format how many of k seeds are chosen in advance, and how many of those are the user's.

    >>> split_of_seeds(6, 3, 0), split_of_seeds(6, 6, 2)
    ('3 of 6 seeds in advance', '6 of 6 seeds in advance, 2 of them yours')
    """
    yours = f", {own} of them yours" if own else ""
    return f"{l} of {count(k, 'seed')} in advance{yours}"


def times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number} times")


def ties(network: Network) -> str:
    """Return a network's number of ties in words, such as "78 two-way ties"."""
    if not network.is_two_way:
        return count(network.arc_count, "one-way tie")
    return count(network.arc_count // 2, "two-way tie")


def number(value: float, sign: str = "") -> str:
    """Format a number to one decimal. With `sign="+"` it always shows a sign.

    >>> number(-1234.56), number(-0.01, "+")
    ('−1,234.6', '+0.0')
    """
    return f"{value:{sign}z,.1f}".replace("-", "−")


def amount(value: float, measure: str) -> str:
    """Return a score with its unit, such as "12.5 people" or "12.5 in profit"."""
    return f"{number(value)} {'people' if measure == 'spread' else f'in {measure}'}"


def achieves(value: float, measure: str) -> str:
    """Return a score with its verb, such as "reaches 12.5 people" or "loses 3.0"."""
    if measure == "profit":
        return f"earns {amount(value, measure)}" if value > -0.05 else f"loses {number(-value)}"
    return f"{'reaches' if measure == 'spread' else 'scores'} {amount(value, measure)}"


def joined(parts: Sequence[str], word: str = "and") -> str:
    """Join words as in a sentence: "a, b and c"."""
    return f" {word} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def person(name: str) -> str:
    """Return a name to show, with "Person" before one that is only a number."""
    return f"Person {name}" if name.isdigit() else name


def percent(share: float) -> str:
    """Format a share as a percentage, with a decimal only if it is under 1%.

    >>> percent(0.25), percent(0.004), percent(0)
    ('25%', '0.4%', '0%')
    """
    return f"{share:.1%}" if 0.0005 <= share < 0.0095 else f"{share:.0%}"


def between(likely: Range, measure: str) -> str:
    """Return a range such as "10 to 25", in whole numbers if it counts people."""
    ends = (f"{end:,.0f}" if measure == "spread" else number(end) for end in likely[1:])
    return " to ".join(dict.fromkeys(ends))


def duration(seconds: float) -> str:
    """Return a time in round seconds, minutes or hours.

    >>> duration(0.2), duration(43), duration(600)
    ('1 second', '45 seconds', '10 minutes')
    """
    if seconds < 90:
        return count(max(1, seconds if seconds < 15 else 5 * round(seconds / 5)), "second")
    return count(seconds / 60, "minute") if seconds < 5400 else count(seconds / 3600, "hour")
