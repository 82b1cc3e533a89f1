"""Extraction of one file from a path or bytes, through any nested archives and compression."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any

from asm_core.errors import InputError, cause_of
from asm_core.reading import limits
from asm_core.reading.messages import Notes, listed, quoted
from asm_core.reading.options import Source

_STREAMS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (
    *(OSError, EOFError, ValueError, RuntimeError, OverflowError),
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError),
)
_NOT_GRAPHS = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\0{4}": "a picture",
    rb"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected Office file",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code and is never opened",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "an archive other than zip, gz, bz2, xz or tar",
    rb"\x93NUMPY|SQLite format 3|\x89HDF|MATLAB \d": "a binary data file",
    rb"\{\\rtf|%!PS": "a formatted document",
}
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^./]|~\$)")
_SIDE_FILE = re.compile(r"^(readme|licen[cs]e|meta\.|ent\.)|\.(md|pdf|png|jpe?g|html?)$", re.I)
PEOPLE_TITLE = re.compile(r"node|vert|people|person|users?\b|actors|members|customers", re.I)
_EDGE_NAME = re.compile(r"edge|link|arcs|^out\.|\.(mtx|graphml|gexf|gml|net)$", re.I)


def unpack(source: Source, wanted: str | None, notes: Notes) -> tuple[bytes, tuple[str, ...], str]:
    """Return a file's unpacked content, the archive's member names, and the member chosen.

    `wanted` names the member to extract. A workbook is a zip file too, but is left packed.
    """
    data, members, member = _load(source), tuple[str, ...](), ""
    try:
        for depth in count():
            limits.ARCHIVES.check(depth)
            if opener := next((_STREAMS[sign] for sign in _STREAMS if re.match(sign, data)), None):
                data = _bounded(opener(io.BytesIO(data)))
                continue
            sizes, open_member = _open_archive(data)
            if not open_member:
                break
            sizes = {name: size for name, size in sizes.items() if not _CLUTTER.search(name)}
            chosen = _choose(sizes, None if members else wanted, notes)
            if len(sizes) > 1 and not members:
                members, member = tuple(sizes), chosen
            limits.BYTES.check(sizes[chosen])
            data = _bounded(open_member(chosen))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"The archive is damaged or cut short ({cause_of(error)}); download or pack it again."
        ) from None
    for sign, kind in _NOT_GRAPHS.items():
        if re.match(sign, data, re.S):
            raise InputError(f"This is {kind}; save the data as CSV or .xlsx instead.")
    return data, members, member


def _load(source: Source) -> bytes:
    if isinstance(source, bytes):
        limits.BYTES.check(len(source))
        return source
    try:
        limits.BYTES.check(Path(source).stat().st_size)
        return _bounded(Path(source).open("rb"))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot open {quoted(str(source), 200)}: {cause_of(error)}; check the path."
        ) from None


def _bounded(stream: Any) -> bytes:
    """Read a stream within the byte limit, counting actual bytes, as a declared size may lie."""
    content = io.BytesIO()
    with stream:
        while piece := stream.read(1 << 20):
            limits.BYTES.check(content.tell() + len(piece))
            content.write(piece)
    return content.getvalue()


def _open_archive(data: bytes) -> tuple[dict[str, int], Callable[[str], Any] | None]:
    """Return each member's size and a function to open members (None if nothing is to unpack)."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        limits.MEMBERS.check(data.count(b"PK\x01\x02"))
        zipped = zipfile.ZipFile(io.BytesIO(data))
        for entry in zipped.infolist():
            if entry.flag_bits & 1:
                raise InputError("The archive has a password; unpack it first.")
            # zipfile decompresses the other methods with no bound on memory.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("The zip archive uses an unusual compression; unpack it first.")
        sizes = {e.filename: e.file_size for e in zipped.infolist() if e.filename[-1:] != "/"}
        if "xl/workbook.xml" in sizes:
            return sizes, None
        if sizes.keys() & {"[Content_Types].xml", "mimetype"}:
            raise InputError("This kind of office document is not read; save it as CSV or .xlsx.")
        return sizes, zipped.open
    if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:265]:
        tar = tarfile.TarFile(fileobj=io.BytesIO(data))
        sizes = {}
        for seen, item in enumerate(tar, 1):
            limits.MEMBERS.check(seen)
            if item.isfile():
                sizes[item.name] = item.size
        return sizes, tar.extractfile
    return {}, None


def _choose(sizes: Mapping[str, int], wanted: str | None, notes: Notes) -> str:
    """Return the member to read: `wanted`, or else the likeliest to hold the edges."""

    def score(member: str) -> tuple[bool, bool, bool, int]:
        name = PurePosixPath(member).name
        is_side, lists_people = _SIDE_FILE.search(name), PEOPLE_TITLE.search(name)
        return not is_side, bool(_EDGE_NAME.search(name)), not lists_people, sizes[member]

    if not sizes:
        raise InputError("The archive is empty; pack the file into it again.")
    if len(sizes) == 1:
        return next(iter(sizes))
    if wanted and wanted not in sizes:
        holds = listed(list(sizes))
        raise InputError(f"The archive has no {quoted(wanted)}; it holds {holds}; choose one.")
    chosen = wanted or max(sizes, key=score)
    others = [name for name in sizes if name != chosen]
    notes.append(f"Read {quoted(chosen)} from the archive, which also holds {listed(others)}.")
    alike = [name for name in others if PurePosixPath(name).suffix == PurePosixPath(chosen).suffix]
    rivals = [name for name in alike if score(name)[:-1] == score(chosen)[:-1]]
    notes.doubt_sheet(chosen, [] if wanted else rivals)
    return chosen
