"""Put a file's own text into one-line messages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

Notes: TypeAlias = list[str]


def quoted(text: str, longest: int = 60) -> str:
    shown = "".join(char if char.isprintable() else " " for char in text[:longest])
    return f"“{shown}…”" if len(text) > longest else f"“{shown}”"


def listed(texts: Sequence[str], most: int = 8) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def cause(error: Exception) -> str:
    return " ".join(str(error).split())[:120] or type(error).__name__
