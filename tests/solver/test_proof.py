import pytest
from hypothesis import assume, given

from asm_core.exact.proof import proof_terms
from asm_core.exact.solver import Solver
from tests import twin


@given(twin.networks(most_nodes=6, most_arcs=9, columns=2))
def test_the_proofs_terms_match_the_solver_and_keep_to_their_bounds(network):
    assume(network.node_count >= 2)
    problem = twin.on_columns(network)
    terms, solver = proof_terms(problem, l=1), Solver(problem)
    assert terms.initial + terms.later == pytest.approx(solver.value("tgp", 2, 1))
    assert terms.optimum == pytest.approx(solver.optimum(2, 1))
    bounds = (terms.initial, terms.initial, terms.later, terms.later)
    assert all(
        -1e-9 <= part <= most + 1e-9 for part, most in zip(terms.together, bounds, strict=True)
    )
    assert terms.optimum <= sum(terms.together) + 1e-9
