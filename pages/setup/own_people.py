"""The visitor's own initial set, and its spelling in a link.

An uploaded file's ids are often names or addresses, so a link has a code for each person instead.
Only somebody who holds the file can work a code out, or check a guess at it.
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
    """Return these people as the set-up's `initial_set` holds them."""
    if setup.graph != UPLOAD:
        return tuple(str(network.labels[node]) for node in nodes)
    return tuple(_codes(network.fingerprint, network)[0][node] for node in nodes)


def find(setup: Setup, network: Network, texts: Sequence[str]) -> list[int]:
    """Return the people whom these codes, ids, names or addresses mean.

    Raises:
        InputError: A text means nobody, or several people.
    """
    found = []
    for text in texts:
        codes = _codes(network.fingerprint, network)[1] if setup.graph == UPLOAD else {}
        if text in codes:
            found.append(codes[text])
        elif text.startswith("~") and setup.graph == UPLOAD:
            raise InputError("They were chosen when the file was read as other people.")
        else:
            found += _directory(network.fingerprint, network).everyone([text])
    return found


@memory.expendable
@st.cache_resource(max_entries=4, ttl="1h", show_spinner=False)
def _codes(fingerprint: str, _network: Network) -> tuple[list[str], dict[str, int]]:
    """Return each person's code, and each code's person.

    The key is made of all the ids, so a code outlasts a change of direction or of products.
    """
    ids = [str(label).encode(errors="replace") for label in _network.labels]
    key = blake2b(b"\0".join(sorted(ids))).digest()
    codes = [f"~{blake2b(each, key=key, digest_size=8).hexdigest()}" for each in ids]
    return codes, {code: node for node, code in enumerate(codes)}


@memory.expendable
@st.cache_resource(max_entries=4, ttl="1h", show_spinner=False)
def _directory(fingerprint: str, _network: Network) -> Directory:
    return Directory(_network)
