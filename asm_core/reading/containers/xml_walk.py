"""A streaming XML parser that builds no tree, and rejects entity definitions and deep nesting."""

from collections.abc import Callable
from xml.parsers import expat

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.messages import broken

# The local name, the attributes, and the values that a reader collects from descendants.
Element = tuple[str, dict[str, str], dict[str, str]]


def walk_xml(
    document: str | bytes, read: Callable[[Element, str, list[Element]], None] | None = None
) -> None:
    """Call `read` at each end tag, with the element, its text and its ancestors."""
    around: list[Element] = [("", {}, {})]
    text: list[str] = []
    seen = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal seen
        seen += 1
        limits.NESTING.check(len(around))
        limits.ELEMENTS.check(seen)
        around.append((tag.rpartition(":")[2], attributes, {}))
        text.clear()

    def end(tag: str) -> None:
        element = around.pop()
        if read:
            read(element, "".join(text).strip(), around)
        text.clear()

    def doctype(name: str, system: str | None, public: str | None, has_definitions: int) -> None:
        if has_definitions:
            raise InputError("The XML defines its own entities, which is unsafe; remove them.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text.append
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(document.lstrip() if isinstance(document, str) else document, True)
    except expat.ExpatError as error:
        raise broken("XML", error.lineno, f": {expat.ErrorString(error.code)}") from None
