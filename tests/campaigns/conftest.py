import pytest

from asm_core import CascadeProblem, Settings, load_network, train
from tests import twin


@pytest.fixture(scope="session")
def community():
    settings = Settings(tasks="audience", train_tasks=20, test_tasks=60, rounds=8)
    return CascadeProblem(load_network("community"), settings)


@pytest.fixture
def stars():
    """Six sure stars, from a with six leaves down to f with one. Two seeds, then one, then one."""
    edges = [f"{hub} {hub}{leaf}" for size, hub in enumerate("fedcba", 1) for leaf in range(size)]
    return train(twin.certain(",".join(edges)), "tgp", 4, 2).start("p")
