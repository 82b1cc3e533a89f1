"""Limits on input size. Each check runs before the memory that it guards is allocated."""

from dataclasses import dataclass

from asm_core.errors import InputError


@dataclass
class Limit:
    most: int
    unit: str

    def check(self, count: int, verb: str = "has") -> None:
        if count > self.most:
            raise InputError(
                f"The file {verb} more than the limit of {self.most:,} {self.unit}; "
                "export a smaller part."
            )


BYTES = Limit(256_000_000, "bytes unpacked")
CAMPAIGN_BYTES = Limit(512_000_000, "bytes unpacked")
EDGES = Limit(10_000_000, "ties")
NODES = Limit(5_000_000, "nodes")
LINES = Limit(25_000_000, "lines")
LINE_LENGTH = Limit(1_000_000, "bytes in one line")
COLUMNS = Limit(1_000, "columns")
PRODUCTS = Limit(1_000, "products")
CELLS = Limit(128_000_000, "cells")
ELEMENTS = Limit(30_000_000, "elements")
NESTING = Limit(100, "levels of nesting")
ARCHIVES = Limit(3, "archives inside one another")
MEMBERS = Limit(10_000, "files in one archive")

# Each size limit, its full value, and a multiplier on the scale factor. Edges alone cost little
# memory, and a campaign file must hold any network that the other limits admit.
_SCALED = [(limit, limit.most, 1) for limit in (BYTES, NODES, LINES, CELLS, ELEMENTS)]
_SCALED += [(EDGES, EDGES.most, 2), (CAMPAIGN_BYTES, CAMPAIGN_BYTES.most, 3)]
_FULL_MEMORY = 8 * 2**30  # approximate peak memory at the full limits, reached by a matrix
LEAST_MEMORY = 0.012 * _FULL_MEMORY  # the limits then still admit the built-in graphs


def fit_into(memory: float) -> None:
    """Scale the size limits to `memory` bytes, for the whole process."""
    share = round(min(1, max(memory, LEAST_MEMORY) / _FULL_MEMORY), 3)
    for limit, most, allowance in _SCALED:
        limit.most = round(most * min(1, allowance * share))
