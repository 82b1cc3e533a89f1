"""Escapes for lone surrogates, which Python and JSON allow but pages and UTF-8 files do not."""

from dataclasses import replace

from asm_core.campaigns.record import Record


def printable(record: Record) -> Record:
    """Return the record with lone surrogates escaped, so that distinct names stay distinct.

    If it has none, the same object is returned.
    """
    setup, network, product = record.setup, record.setup.network, record.setup.product
    has_changed = False

    def escaped(text: str) -> str:
        nonlocal has_changed
        shown = text if text.isascii() else text.encode(errors="backslashreplace").decode()
        has_changed |= shown != text
        return shown

    network = replace(
        network,
        # A tuple's text has escapes already.
        labels=tuple(escaped(each) if isinstance(each, str) else each for each in network.labels),
        names=tuple(map(escaped, network.names)),
        addresses=tuple(map(escaped, network.addresses)),
        quiet={node: escaped(period) for node, period in network.quiet.items()},
        title=escaped(network.title),
    )
    product = replace(product, name=escaped(product.name), basis=escaped(product.basis))
    history = tuple(entry._replace(date=escaped(entry.date)) for entry in record.history)
    if not has_changed:
        return record
    return replace(record, setup=replace(setup, network=network, product=product), history=history)
