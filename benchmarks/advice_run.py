"""A script that times advice and prints it as JSON.

It uses only the public API, so it also runs on an earlier release.
"""

import json
import sys
import time

from asm_core import CascadeProblem, Network, Settings, load_network, recommend


def main(cases: list) -> None:
    # Loads the kernels, for sparse cascades and for giant ones.
    clique = Network.from_edges((a, b) for a in range(200) for b in range(200))
    for network in (load_network("karate"), clique):
        small = CascadeProblem(network, Settings(train_tasks=1, test_on_training=True, rounds=2))
        for unknown in (False, True):
            recommend(small, 3, keep=1, unknown_product=unknown)
    found = []
    for path, directed, settings, limits in cases:
        problem = CascadeProblem(load_network(path, directed=directed), Settings(**settings))
        started, busy = time.perf_counter(), time.process_time()
        advice = recommend(problem, 6, **limits)
        seconds = time.perf_counter() - started
        plan = advice.policy, advice.k, advice.l, advice.waits
        found.append([seconds, (time.process_time() - busy) / seconds, plan])
    print(json.dumps(found))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
