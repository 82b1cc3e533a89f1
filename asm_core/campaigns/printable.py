"""Escapes for lone surrogates, which Python and JSON allow but pages and UTF-8 files do not."""

from collections.abc import Hashable
from dataclasses import replace

from asm_core.campaigns.record import Record


def printable(record: Record) -> Record:
    """Gives the record with each lone surrogate escaped, so that people who differ still do.

    If it has none, the same object is returned.
    """
    setup, network, product = record.setup, record.setup.network, record.setup.product
    texts = [
        *(label for label in network.labels if isinstance(label, str)),
        *(*network.names, *network.addresses, *network.quiet.values(), network.title),
        *(product.name, product.basis, *(entry.date for entry in record.history)),
    ]
    if all(_escaped(text) == text for text in texts):
        return record
    network = replace(
        network,
        labels=tuple(map(_label, network.labels)),
        names=tuple(map(_escaped, network.names)),
        addresses=tuple(map(_escaped, network.addresses)),
        quiet={node: _escaped(period) for node, period in network.quiet.items()},
        title=_escaped(network.title),
    )
    product = replace(product, name=_escaped(product.name), basis=_escaped(product.basis))
    history = tuple(entry._replace(date=_escaped(entry.date)) for entry in record.history)
    return replace(record, setup=replace(setup, network=network, product=product), history=history)


def _label(label: Hashable) -> Hashable:
    return _escaped(label) if isinstance(label, str) else label  # str(tuple) escapes already


def _escaped(text: str) -> str:
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
