"""What a sentence states, apart from how it is worded."""

import re


def numbers_in(sentence):
    """Lists a sentence's numbers in order, without their signs."""
    return [float(text.replace(",", "")) for text in re.findall(r"\d[\d,]*(?:\.\d+)?", sentence)]
