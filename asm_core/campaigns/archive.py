"""Safe access to a campaign's zip file, which refuses to unpack a zip bomb."""

import io
import json
import os
import struct
import zipfile
import zlib
from pathlib import Path
from typing import Any

from asm_core.errors import InputError, cause_of
from asm_core.reading import limits

NOT_OURS = "This is not a saved campaign, or only part of one."
BROKEN = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, RuntimeError, ValueError)
# Limits on unpacked bytes and on JSON values: a flat allowance, plus a rate per compressed byte.
# Real campaigns compress far less, as their nodes and arcs all differ. Even a clique, the most
# regular network, compresses by under 200 to 1.
_FREE_BYTES, _BYTES_PER_BYTE = 16_000_000, 400
_FREE_VALUES, _VALUES_PER_BYTE = 1_000_000, 16
_ZIP_BOMB = (
    "The campaign file is damaged: it unpacks to far more than a campaign of its size holds."
)


class Archive:
    """An open campaign file, whose unpacked size has been checked."""

    def __init__(self, source: str | os.PathLike[str] | bytes) -> None:
        content = source if isinstance(source, bytes) else _content(source)
        try:
            self._zip, self._size = zipfile.ZipFile(io.BytesIO(content)), len(content)
        except BROKEN:
            raise InputError(NOT_OURS) from None
        if "campaign.json" not in self._zip.namelist():
            raise InputError(NOT_OURS)
        unpacked = sum(member.file_size for member in self._zip.infolist())
        _check_size(unpacked)
        if unpacked > _FREE_BYTES + _BYTES_PER_BYTE * self._size:
            raise InputError(_ZIP_BOMB)

    def member(self, name: str) -> bytes:
        """Return the unpacked bytes of one member."""
        info = self._zip.getinfo(name)
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        # Reading stops at the stated size, however much more the member would unpack to.
        with self._zip.open(info) as stream:
            return stream.read(info.file_size + 1)

    def parsed(self, name: str) -> Any:
        """Parse a JSON member, unless it holds too many values."""
        text = self.member(name)
        values = sum(map(text.count, (b",", b"[", b"{")))
        if values > _FREE_VALUES + _VALUES_PER_BYTE * self._size:
            raise InputError(_ZIP_BOMB)
        most = limits.ELEMENTS.most
        if values > most:
            raise InputError(f"The campaign file is too large: over {most:,} values in {name}.")
        return json.loads(text)


def _content(path: str | os.PathLike[str]) -> bytes:
    """Read a campaign file from disk, unless it is too large."""
    try:
        size = Path(path).stat().st_size
        content = Path(path).read_bytes() if size <= limits.CAMPAIGN_BYTES.most else b""
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot open {os.fspath(path)}: {cause_of(error)}.") from None
    _check_size(size)
    return content


def _check_size(size: int) -> None:
    most = limits.CAMPAIGN_BYTES.most
    if size > most:
        raise InputError(f"The campaign file is too large: over {most:,} bytes unpacked.")
