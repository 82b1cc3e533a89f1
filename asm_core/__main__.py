"""The entry point of `python -m asm_core`, which is the same as the `asm` command."""

import sys

from asm_core.cli import main

if __name__ == "__main__":
    sys.exit(main())
