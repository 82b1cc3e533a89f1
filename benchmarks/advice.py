"""How long advice takes at the dashboard's defaults, and how many cores it keeps busy."""

import time

from asm_core import CascadeProblem, Network, Settings, load_network, recommend
from benchmarks.common import GRAPHS
from benchmarks.social import CASES, K


def load_kernels() -> None:
    """Load the kernels for small cascades and for giant ones, so that this is not timed."""
    clique = Network.from_edges((a, b) for a in range(200) for b in range(200))
    for network in (load_network("karate"), clique):
        small = CascadeProblem(network, Settings(train_tasks=1, test_on_training=True, rounds=2))
        for unknown in (False, True):
            recommend(small, 3, keep=1, unknown_product=unknown)


def main() -> None:
    load_kernels()
    cases = [("NetHEPT", False), ("CollegeMsg", False), ("Facebook", False), ("NetHEPT", True)]
    for name, unknown in cases:
        file, directed, settings = CASES[name]
        network = load_network(GRAPHS / file, directed=directed)
        problem = CascadeProblem(network, Settings(**settings))
        started, busy = time.perf_counter(), time.process_time()
        advice = recommend(problem, K, unknown_product=unknown)
        seconds, busy = time.perf_counter() - started, time.process_time() - busy
        print(
            f"{name}{', unknown product' if unknown else ''}: {seconds:.1f} s on "
            f"{busy / seconds:.1f} cores; {advice.policy}, l = {advice.l}, {advice.waits} waits"
        )
