"""A script that times one sweep and prints it as JSON."""

import json
import sys
import time

from asm_core import CascadeProblem, Network, Settings, load_network, sweep


def main(path: str, directed: bool | None, settings: dict, options: dict) -> None:
    # Loads the kernels, for sparse cascades and for giant ones.
    clique = Network.from_edges((a, b) for a in range(200) for b in range(200))
    for network in (load_network("karate"), clique):
        sweep(CascadeProblem(network, Settings(train_tasks=1, test_tasks=1, rounds=2)), 3)
    problem = CascadeProblem(load_network(path, directed=directed), Settings(**settings))
    started, times = time.perf_counter(), []
    result = sweep(
        problem, progress=lambda _: times.append(time.perf_counter() - started), **options
    )
    print(json.dumps([times[-1], times[1], result.to_csv()]))


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
