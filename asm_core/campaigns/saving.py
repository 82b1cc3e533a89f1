"""The writer of campaign files: zips of JSON and plain arrays, as docs/campaigns.md describes."""

import io
import json
import math
import os
import secrets
import zipfile
from collections.abc import Hashable
from contextlib import suppress
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from asm_core.campaigns.record import Record
from asm_core.campaigns.setup import CampaignSetup
from asm_core.errors import InputError, cause_of
from asm_core.reading import limits

FORMAT, VERSION = "asm-campaign", 3
ARRAYS = {"tails": "<i4", "heads": "<i4", "chances": "<f8", "audiences": "i1", "costs": "<f8"}


def to_bytes(record: Record, packed_setup: bytes | None = None) -> bytes:
    """Return the content of a campaign's file.

    Passing `packed_setup`, from `pack_setup`, avoids compressing the network again for each entry.
    """
    history = {"entries": [entry._asdict() for entry in record.history]} | {
        name: [{"stage": stage, "people": people} for stage, people in sorted(lists.items())]
        for name, lists in (("issued", record.issued), ("lists", record.lists))
    }
    return _packed({"history.json": _json(history)}, packed_setup or pack_setup(record.setup))


def pack_setup(setup: CampaignSetup) -> bytes:
    """Zip the members that never change during a campaign: all but the history."""
    network, product, prices = setup.network, setup.product, setup.prices
    labels = [_plain(label) for label in network.labels]
    if len(set(labels)) < len(labels):
        raise InputError("Two nodes' labels read the same as text, so they cannot be saved.")
    about: dict[str, Any] = {
        "format": FORMAT,
        "version": 2,
        "network": {"title": network.title, "directed": bool(network.directed)},
        "product": {
            "knowledge": product.knowledge,
            "name": product.name,
            "basis": product.basis,
            "sample": product.sample,
            "invented": product.is_invented,
            "invented_chances": product.has_invented_chances,
            "promise": product.promise,
            "levels": product.prior.levels.tolist(),
            "weights": product.prior.weights.tolist(),
        },
        "plan": {"stages": [stage._asdict() for stage in setup.launches], "watches": setup.watches},
        "person_value": float(prices.value) if prices else None,
        "solver": {"seed": setup.seed, "precision": setup.precision, "memory_mb": setup.memory_mb},
    }
    arrays = {
        "tails": network.tails,
        "heads": network.heads,
        "chances": product.prior.average,
        "audiences": product.prior.audience,
        "costs": prices.costs if prices else np.empty(0),
    }
    people: dict[str, Any] = {"ids": labels, "names": network.names, "addresses": network.addresses}
    # Any other campaign is written as version 2, so that earlier releases can open it.
    if product.is_back_tested or network.quiet:
        about["version"], about["product"]["back_tested"] = VERSION, product.is_back_tested
        people["quiet"] = [network.quiet.get(node, "") for node in range(network.node_count)]
    members = {"campaign.json": _json(about), "people.json": _json(people)}
    return _packed(members | {f"{n}.bin": a.astype(ARRAYS[n]).tobytes() for n, a in arrays.items()})


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write a file atomically, by renaming a temporary file in the same directory."""
    try:
        target = Path(os.path.realpath(path))
        _replace(target, target.parent / f".{secrets.token_hex(8)}.part", content)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot save to {os.fspath(path)}: {cause_of(error)}.") from None


def _replace(target: Path, draft: Path, content: bytes) -> None:
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        with suppress(OSError):  # or it would hide the first error
            draft.unlink()


def _packed(members: dict[str, bytes], onto: bytes = b"") -> bytes:
    """Return a zip of these members, added to the zip `onto` if there is one."""
    buffer, most = io.BytesIO(onto), limits.CAMPAIGN_BYTES.most
    with zipfile.ZipFile(buffer, "a") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 3)
        if sum(member.file_size for member in archive.infolist()) > most:
            raise InputError(f"The campaign is too large to save: over {most:,} bytes.")
    return buffer.getvalue()


def _json(value: object) -> bytes:
    return json.dumps(value, allow_nan=False).encode()


def _plain(label: Hashable) -> Any:
    """Return a label in a form that JSON can hold.

    Anything but a number or a tuple is saved as its text, by which it can still be looked up.
    """
    if isinstance(label, tuple):
        return tuple(map(_plain, label))
    if isinstance(label, Integral):
        return label if isinstance(label, bool) else int(label)
    return float(label) if isinstance(label, Real) and math.isfinite(label) else str(label)
