"""Notes and doubts, and helpers that quote a file's text in messages."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from asm_core.errors import InputError

Answer: TypeAlias = Mapping[str, Any]  # fields of ReadOptions


class Doubt(str):
    """A warning that the file may have been misread: its cause, and the options that resolve it."""

    kind: str
    cause: str
    answers: Mapping[str, Answer]  # alternative readings, keyed by the label shown to the user


class Notes(list[str]):
    """Messages on what the reader guessed, dropped or ignored, including its doubts."""

    encoding_guess = ""  # appended to any InputError, as it may be the cause

    def doubt(
        self, kind: str, cause: str, answers: Mapping[str, Answer] = {}, options: str = ""
    ) -> None:
        """Add a doubt. `options` names any that might resolve it, if no single answer is likely."""
        names = [*dict.fromkeys(name for answer in answers.values() for name in answer), options]
        settle = f"set {', '.join(filter(None, names))}, or else " if any(names) else ""
        made = Doubt(f"{cause} To settle it, {settle}accept {kind}.")
        made.kind, made.cause, made.answers = kind, cause, dict(answers)
        self.append(made)

    def withdraw(self, kind: str) -> None:
        """Remove the doubts of a kind, once something else has explained them."""
        self[:] = [note for note in self if not (isinstance(note, Doubt) and note.kind == kind)]

    def doubt_sheet(self, chosen: str, rivals: Sequence[str]) -> None:
        """Raise a doubt about the chosen sheet or archive member, if others were as likely."""
        if rivals:
            cause = f"Only {quoted(chosen)} was read, but {listed(rivals, 3)} could be meant."
            self.doubt("sheet", cause, {f"Read {quoted(n)}": {"sheet": n} for n in rivals[:4]})

    def sorted_out(
        self, kinds: Sequence[str], accepted: Sequence[str]
    ) -> tuple[tuple[str, ...], tuple[Doubt, ...]]:
        """Return each plain note once, and the first doubt of each kind that was not accepted."""
        doubts = {note.kind: note for note in reversed(self) if isinstance(note, Doubt)}
        plain = tuple(dict.fromkeys(note for note in self if not isinstance(note, Doubt)))
        return plain, tuple(doubts[k] for k in kinds if k in doubts and k not in accepted)


def not_among(kind: str, wanted: str, names: Sequence[str]) -> InputError:
    """Return the error for a column or a sheet that the user named and the file lacks."""
    choices = f"the {kind}s are {listed(names)}; choose one of those"
    return InputError(f"There is no {kind} {quoted(wanted)}; {choices}.")


def broken(kind: str, line: int, reason: str) -> InputError:
    remedy = "correct that, or export it again"
    return InputError(f"The {kind} is broken at line {line}{reason}; {remedy}.")


def quoted(text: str, longest: int = 60) -> str:
    shown = "".join(char if char.isprintable() else " " for char in text[:longest])
    return f"“{shown}…”" if len(text) > longest else f"“{shown}”"


def listed(texts: Sequence[str], most: int = 8) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
