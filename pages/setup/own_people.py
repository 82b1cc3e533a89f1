"""The visitor's own initial set, and its encoding in a URL.

An uploaded file's ids are often names or addresses, so the URL holds a keyed hash (a code) of each
instead. Only somebody who has the file can compute a code, or verify a guess at one.
"""

from collections.abc import Iterable, Sequence
from hashlib import blake2b

import streamlit as st

from asm_core.campaigns.names import Directory
from asm_core.errors import InputError
from asm_core.networks.network import Network
from pages.server import memory
from pages.setup.parameters import UPLOAD, Setup


def spelled(setup: Setup, network: Network, nodes: Iterable[int]) -> tuple[str, ...]:
    """Encode these nodes for the set-up's `initial_set`."""
    if setup.graph != UPLOAD:
        return tuple(str(network.labels[node]) for node in nodes)
    codes, _ = _codes(network.fingerprint, network)
    return tuple(codes[node] for node in nodes)


def find(setup: Setup, network: Network, texts: Sequence[str]) -> list[int]:
    """Return the nodes that these codes, ids, names or addresses identify.

    Raises:
        InputError: A text matches no node, or several.
    """
    found = []
    for text in texts:
        codes = _codes(network.fingerprint, network)[1] if setup.graph == UPLOAD else {}
        if text in codes:
            found.append(codes[text])
        elif text.startswith("~") and setup.graph == UPLOAD:
            raise InputError("They were chosen when the file was read another way, with other ids.")
        else:
            found += _directory(network.fingerprint, network).everyone([text])
    return found


@memory.expendable
@st.cache_resource(max_entries=4, ttl="1h", show_spinner=False)
def _codes(fingerprint: str, _network: Network) -> tuple[list[str], dict[str, int]]:
    """Return each node's code, and the inverse mapping.

    The hash key is derived from all the ids, so codes survive a change of arc direction or of
    tasks.
    """
    ids = [str(label).encode(errors="replace") for label in _network.labels]
    key = blake2b(b"\0".join(sorted(ids))).digest()
    codes = [f"~{blake2b(each, key=key, digest_size=8).hexdigest()}" for each in ids]
    return codes, {code: node for node, code in enumerate(codes)}


@memory.expendable
@st.cache_resource(max_entries=4, ttl="1h", show_spinner=False)
def _directory(fingerprint: str, _network: Network) -> Directory:
    return Directory(_network)
