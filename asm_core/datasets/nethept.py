"""The paper's graph. It is other people's data, so it is found or fetched, never shipped."""

import hashlib
import http.client
import os
import tempfile
import urllib.request
from pathlib import Path

from asm_core.errors import InputError

FILE_NAME = "NetHEPT.txt"
SOURCE = (
    "https://raw.githubusercontent.com/snowgy/Influence_Maximization/"
    "a7df248c01a788e110164888eaef4fb961ac9158/test_data/NetHEPT.txt"
)
SHA256 = "4c23365d4bd6b00756cee0291a66b4c0a28613e381ae0f89f1890fc52212fe86"
_MOST_BYTES = 2_000_000


def cache_path() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(base) if base else Path.home() / ".cache") / "asm" / FILE_NAME


def find() -> Path | None:
    folder = os.environ.get("ASM_DATA_DIR")
    places = [Path(folder) / FILE_NAME, cache_path()] if folder else [cache_path()]
    return next((place for place in places if place.is_file()), None)


def where_to_put_it() -> str:
    return f"Save {SOURCE} as {cache_path()}, or in the folder that ASM_DATA_DIR names."


def read() -> bytes:
    path = find()
    if path is None:
        raise InputError(f"NetHEPT is not on this computer yet. {where_to_put_it()}")
    return _checked(path.read_bytes(), str(path))


def download() -> Path:
    """Fetch it into the cache, from ASM_NETHEPT_URL if that names a mirror."""
    path = cache_path()
    try:
        with urllib.request.urlopen(os.environ.get("ASM_NETHEPT_URL", SOURCE), timeout=15) as reply:
            content = _checked(reply.read(_MOST_BYTES), "The download")
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as partial:
            partial.write(content)
        Path(partial.name).replace(path)
    except (OSError, http.client.HTTPException) as error:
        raise InputError(
            f"NetHEPT could not be downloaded ({error}). {where_to_put_it()}"
        ) from None
    return path


def _checked(content: bytes, origin: str) -> bytes:
    if hashlib.sha256(content).hexdigest() != SHA256:
        raise InputError(f"{origin} is not NetHEPT: its SHA-256 differs. {where_to_put_it()}")
    return content
