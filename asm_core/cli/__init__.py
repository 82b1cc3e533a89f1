"""The `asm` command."""

import sys
from collections.abc import Sequence

from asm_core.cli.arguments import build_parser
from asm_core.errors import InputError

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help")):
        words.insert(0, "serve")
    try:
        arguments = build_parser().parse_args(words)
        arguments.run(arguments)
    except (InputError, OSError) as error:
        print(f"asm: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("asm: stopped", file=sys.stderr)
        return _INTERRUPTED
    return 0
