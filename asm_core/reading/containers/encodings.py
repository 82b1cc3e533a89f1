"""Encoding detection, and decoding to text with normalized line endings."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice

from asm_core.errors import InputError
from asm_core.reading.messages import Notes, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,99}encoding=[\"']([\w.-]+)")
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("mac_roman", "cp850", "koi8_r", "cp932", "gb18030", "big5", "cp949"),
)
_NOT_CHARACTER_SETS = ("punycode", "idna", "unicode-escape", "raw-unicode-escape", "utf-7")
_CONTROLS = bytes([*range(9), *range(14, 27), *range(28, 32)]).decode()
# Western European text has accented letters one or two at a time, and no stray symbols.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[^\0-~À-ÿŠšŽžŒœ\xa0\u2018’“”–—…€£°«»·ºª©®™]|[a-z][À-ÞŠŽ]|\w[£“—]\w"
)
_NOT_TEXT = "This is not a text file or a workbook; save the data as CSV or .xlsx instead."


def decode(data: bytes, encoding: str | None, notes: Notes) -> tuple[str, str]:
    """Return the decoded text and the name of its encoding."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = encoding or marked or _detect_utf16(data)
    if encoding:
        text = _decode_strictly(data, encoding)
    else:
        text, encoding = _decode_without_bom(data, notes)
    text = text.replace("\ufeff", "").rstrip("\0\x1a")  # concatenated files keep their BOMs
    if any(control in text for control in _CONTROLS):
        raise InputError(_NOT_TEXT)
    if not text or text.isspace():
        raise InputError("The file is empty; export it again.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, encoding


@contextmanager
def minding_a_guess() -> Iterator[Notes]:
    """Yield a new `Notes`, and mention any guessed encoding in an InputError from the block."""
    notes = Notes()
    try:
        yield notes
    except InputError as error:
        if guess := notes.encoding_guess:
            raise InputError(f"{error} {guess}; if that is wrong, save it as UTF-8.") from None
        raise


def _detect_utf16(data: bytes) -> str | None:
    """Detect UTF-16 without a BOM, from zero bytes that fall mostly at even or at odd offsets."""
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_strictly(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_CHARACTER_SETS:
            raise LookupError
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not {encoding} text; choose another encoding.") from None
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {quoted(encoding)}; try utf-8 or cp1252.") from None


def _decode_without_bom(data: bytes, notes: Notes) -> tuple[str, str]:
    if match := _DECLARED.match(data):
        with suppress(InputError):  # editors change the encoding and leave the declaration
            return _decode_strictly(data, match[1].decode()), match[1].decode().lower()
    with suppress(UnicodeDecodeError):
        return data.decode(), "utf-8"
    if any(control in data[:4096] for control in _CONTROLS.encode()):
        raise InputError(_NOT_TEXT)
    sample = list(islice(_lines_with_accents(data), 200))
    _refuse_mixed(sample)
    encoding = _code_page(b"\n".join(sample))
    text = _decode_strictly(data, encoding)
    example = quoted(sample[0].decode(encoding, "replace").strip())
    notes.encoding_guess = f"The file is not UTF-8, so its encoding was guessed as {encoding}"
    notes.append(f"{notes.encoding_guess}. If {example} looks wrong, choose another encoding.")
    return text, encoding


def _lines_with_accents(data: bytes) -> Iterator[bytes]:
    for match in re.finditer(rb"[\x80-\xff][^\r\n]*", data):
        before = data[max(0, match.start() - 40) : match.start()]
        yield re.split(rb"[\r\n]", before)[-1] + match[0][:400]


def _refuse_mixed(lines: list[bytes]) -> None:
    """Reject a mix of two encodings, in which one name would silently become two nodes."""
    text = b"\n".join(lines).decode(errors="replace")
    if word := re.search(r"[A-Za-z]{2,20}[À-ÿ]\w*|[À-ÿ][a-z]{2,20}", text):
        raise InputError(
            f"The file mixes UTF-8, as in {quoted(word[0])}, with another encoding; "
            "save it again as UTF-8, or choose an encoding."
        )


def _code_page(sample: bytes) -> str:
    # Statistical detection is poor on a few Western names, the commonest case.
    with suppress(UnicodeDecodeError):
        if not _NOT_WESTERN.search(sample.decode("cp1252")):
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=0.5).best()
    return best.encoding if best else "latin-1"
