"""Resource limits: the container's cgroup quotas, and the caps set by a server's owner."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from asm_core.errors import InputError

_UNLIMITED = 2**60  # cgroup v1 writes "no limit" as a number above this


class Caps(NamedTuple):
    """A server's limits on memory and time. A limit that is not set is infinite."""

    memory: float  # bytes, for the whole server
    seconds: float  # for one run


def server_caps() -> Caps:
    """Read the limits from the environment. Memory is never above the container's limit."""
    memory = min(_cap_from_environment("ASM_MAX_MEMORY_MB") * 2**20, container_memory())
    return Caps(memory, _cap_from_environment("ASM_MAX_RUN_SECONDS"))


def container_memory(root: Path = Path("/")) -> float:
    """Return the tightest cgroup limit on memory, in bytes, or infinity if there is none."""
    limits = (
        _cgroup_values(root, "memory", "memory.max"),
        _cgroup_values(root, "memory", "memory.limit_in_bytes"),
    )
    return min(
        (most for each in limits for most, *_ in each if most < _UNLIMITED), default=math.inf
    )


def container_cores(root: Path = Path("/")) -> float:
    """Return the tightest cgroup CPU quota, rounded up to cores, or infinity if there is none."""
    quotas = [*_cgroup_values(root, "cpu", "cpu.max")]
    quotas += _cgroup_values(root, "cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    return min(
        (math.ceil(quota / period) for quota, period in quotas if quota > 0), default=math.inf
    )


def _cgroup_values(root: Path, controller: str, *files: str) -> Iterator[list[int]]:
    """Yield the numbers in these files, for each of this process's cgroups and their parents."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text(encoding="utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            if controllers and controller not in controllers.split(","):
                continue
            mount = root / "sys/fs/cgroup" / (controllers and controller)  # v2 has no sub-folder
            group = Path(path[1:])
            for folder in (group, *group.parents):
                with suppress(OSError, ValueError):  # it is not mounted there, or says "max"
                    texts = ((mount / folder / name).read_text(encoding="utf-8") for name in files)
                    yield [int(word) for text in texts for word in text.split()]


def _cap_from_environment(name: str) -> float:
    """Read a positive number from an environment variable, or return infinity if unset."""
    text = os.environ.get(name, "").strip()
    with suppress(ValueError):
        value = float(text or "inf")
        if value > 0:
            return value
    raise InputError(f"{name} must be a number above 0, not {text!r}.")
