"""The `asm` command."""

import codecs
import io
import sys
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from asm_core.errors import InputError

_INTERRUPTED = 130
_PLAIN_SIGNS = str.maketrans("−–“”’×÷→…", '--""\'x/>.')


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv`, which is `serve` if none is named, and return its exit status."""
    _tolerate_unencodable_output()
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if words[0] == "--version":
        print(_version())
        sys.exit(0)
    try:
        from asm_core.cli.arguments import build_parser

        arguments = build_parser(_version(), words[0]).parse_args(words)
        arguments.run(arguments)
    except (InputError, OSError) as error:
        print(f"asm: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("asm: stopped", file=sys.stderr)
        return _INTERRUPTED
    return 0


def _version() -> str:
    try:
        return f"asm {version('asm-dashboard')}"
    except PackageNotFoundError:
        return "asm from a checkout that is not installed"


def _tolerate_unencodable_output() -> None:
    """Make stdout and stderr fall back on ASCII for characters that they cannot encode.

    A console's code page may lack our signs, or the letters of someone's name.
    """

    def as_ascii(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        text = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
        return text.encode("ascii", "backslashreplace").decode(), error.end

    codecs.register_error("asm", as_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="asm")
