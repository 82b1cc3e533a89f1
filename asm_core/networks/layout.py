"""A force-directed layout fast enough for every click. NetworkX's take seconds on 1,000 nodes.

It is a spring embedder with all-pairs repulsion, gravity and a cooling schedule. It starts from
smoothed random positions, and small graphs are then refined by stress majorization.
"""

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.compiled import approximate_kernel

_STEPS = 260
_EVENED_UP_TO = 60  # nodes; a graph this small is drawn with names, which need room


def force_layout(count: int, edges: Ints) -> Floats:
    """Return each node's position in the unit square, with the principal axis horizontal.

    `edges` has a row for each edge.
    """
    if count == 1:
        return np.full((1, 2), 0.5)
    tails, heads = np.ascontiguousarray(edges.T, np.int64)
    start = np.random.default_rng(0).normal(size=(2, count))
    x, y = (_smoothed(start, tails, heads) * np.sqrt(count)).astype(np.float32)
    _relax(x, y, tails, heads, _STEPS)
    points = np.column_stack([x, y]).astype(float)
    if count <= _EVENED_UP_TO:
        points = _stress_majorized(points, tails, heads)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    points -= points.min(axis=0)
    return np.asarray(points / max(points.max(), 1e-9))


def _stress_majorized(points: Floats, tails: Ints, heads: Ints) -> Floats:
    """Move the points by stress majorization, so that their distances follow the hop counts."""
    count = len(points)
    hops = np.where(np.eye(count), 0, np.inf)
    hops[tails, heads] = hops[heads, tails] = 1
    for via in range(count):
        hops = np.minimum(hops, hops[:, via, None] + hops[via])
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    wanted = hops**0.7  # long paths would otherwise squeeze neighbours together
    weights = (1 - np.eye(count)) / np.maximum(wanted, 1) ** 2
    for _ in range(_STEPS):
        offsets = points[:, None] - points
        stretch = wanted / (np.linalg.norm(offsets, axis=2) + 1e-9)
        pulls = weights[:, :, None] * (points + stretch[:, :, None] * offsets)
        points = (points + pulls.sum(axis=1) / weights.sum(axis=1)[:, None]) / 2
    return points


def _smoothed(noise: Floats, tails: Ints, heads: Ints) -> Floats:
    """Return starting positions, by averaging each node's random position with its neighbours'.

    This starts each community in one place, so that none ends up split.
    """
    count = noise.shape[1]
    ends, others = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    degree = np.bincount(ends, minlength=count)
    points = noise
    for _ in range(20):
        sums = np.array([np.bincount(ends, axis[others], count) for axis in points])
        points = (points + sums) / (1 + degree)
    points = points - np.median(points, axis=1, keepdims=True)
    scale = np.median(np.abs(points), axis=1, keepdims=True) + 1e-9
    return np.asarray(np.tanh(points / (2 * scale)) + 0.03 * noise)


@approximate_kernel
def _relax(x: Floats, y: Floats, tails: Ints, heads: Ints, steps: int) -> None:
    """Move the nodes in place by simulating forces.

    Nodes repel, edges attract, and weak gravity keeps disconnected components in view.
    """
    count = len(x)
    push_x, push_y = np.empty(count, np.float32), np.empty(count, np.float32)
    gravity = np.float32(0.05 + 0.25 * min(1.0, count / 300))
    for step in range(steps):
        for i in range(count):
            sum_x = sum_y = np.float32(0)
            for j in range(count):
                dx, dy = x[i] - x[j], y[i] - y[j]
                force = np.float32(1) / (dx * dx + dy * dy + np.float32(0.01))
                sum_x += dx * force
                sum_y += dy * force
            # Screens are wide, so gravity is stronger vertically.
            push_x[i], push_y[i] = sum_x - gravity * x[i], sum_y - 1.6 * gravity * y[i]
        for edge in range(len(tails)):
            i, j = tails[edge], heads[edge]
            dx, dy = x[i] - x[j], y[i] - y[j]
            pull = np.float32(0.9)
            push_x[i] -= dx * pull
            push_y[i] -= dy * pull
            push_x[j] += dx * pull
            push_y[j] += dy * pull
        limit = 0.02 + 0.25 * np.sqrt(count) * (1 - step / steps) ** 2
        for i in range(count):
            scale = min(0.25, limit / (np.hypot(push_x[i], push_y[i]) + 1e-9))
            x[i] += push_x[i] * scale
            y[i] += push_y[i] * scale
