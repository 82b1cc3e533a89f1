"""Numbers with their nouns."""


def count(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if round(number) == 1 else plural or noun + 's'}"


def amount(value: float, measure: str) -> str:
    return f"{value:,.1f} people" if measure == "spread" else f"{value:,.1f} in profit"
