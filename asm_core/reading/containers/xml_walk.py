"""Stream through XML without building a tree, and without entities or deep nesting."""

from __future__ import annotations

from collections.abc import Callable
from xml.parsers import expat

from asm_core.errors import InputError
from asm_core.reading import limits

Attributes = dict[str, str]


def walk_xml(
    document: str | bytes,
    on_start: Callable[[str, Attributes], None] | None = None,
    on_end: Callable[[str, Attributes, str], None] | None = None,
) -> None:
    """Call back for each element with its name, free of any prefix, and at its end its text."""
    open_elements: list[tuple[str, Attributes]] = []
    text: list[str] = []
    seen = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal seen
        seen += 1
        name = tag.rpartition(":")[2]
        open_elements.append((name, attributes))
        limits.NESTING.check(len(open_elements))
        limits.ELEMENTS.check(seen)
        text.clear()
        if on_start:
            on_start(name, attributes)

    def end(tag: str) -> None:
        name, attributes = open_elements.pop()
        if on_end:
            on_end(name, attributes, "".join(text).strip())
        text.clear()

    def doctype(name: str, system: str | None, public: str | None, has_definitions: int) -> None:
        if has_definitions:
            raise InputError(
                "The XML defines its own entities, which is unsafe and is refused; remove them."
            )

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text.append
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(document.lstrip() if isinstance(document, str) else document, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise InputError(
            f"The XML is broken at line {error.lineno}: {reason}; correct that, or export it again."
        ) from None


def with_defaults(values: dict[str, str], defaults: dict[str, str]) -> dict[str, str]:
    # A default is copied to every edge, so a long one would multiply the file's size.
    return {key: text[:40] for key, text in defaults.items()} | values if defaults else values
