"""The paper's citation, and the lines of its algorithms that match each step of a replay."""

from asm_core.figures.browser.narration import CHOOSE, LAUNCH, TRAIN, WATCH
from asm_core.policies.catalogue import POLICIES
from asm_core.runs.trace import Trace

AUTHORS, TITLE = "Shaojie Tang and Jing Yuan", "Adaptive Submodular Meta-Learning"
CITATION = f"{AUTHORS}, *{TITLE}*"
# The paper does not number the ends of its loops: Algorithm 1 has 11 lines, and Algorithm 2 has 16.
_GREEDY = {
    TRAIN: "line 3: S takes the item of highest mean gain over the m tasks",
    LAUNCH: "lines 4–6: select S, observe its states, and put them in ψ",
    CHOOSE: "line 9: take the e of highest Δᵢ(e | ψ)",
    WATCH: "lines 10–11: observe φ(e), and add it to ψ",
}
_RANDOMIZED = {
    TRAIN: "lines 3–5: S draws from the l of highest mean gain over the m tasks",
    LAUNCH: "lines 7–9: select S, observe its states, and put them in ψ",
    CHOOSE: "lines 12–14: draw e from the k − l of highest Δᵢ(e | ψ)",
    WATCH: "lines 15–16: observe φ(e), and add it to ψ",
}


def in_the_paper(trace: Trace, lines: list[int]) -> str:
    """Say which lines of the paper's algorithm match these `lines` of our own pseudo-code."""
    traits = POLICIES[trace.policy]
    if not traits.watches:
        return "A baseline, which follows neither of the paper's algorithms."
    if trace.branch:
        return f"The special policy of Theorem {3 if trace.k - trace.l == 1 else 4}."
    name, steps = ("Algorithm 2", _RANDOMIZED) if traits.may_pass else ("Algorithm 1", _GREEDY)
    if traits.learns or trace.batches:
        name = f"Our extension of {name}"
    if not lines:
        return f"{name} has ended, with the utility fⁱ."
    said = [steps[line] for line in dict.fromkeys(lines) if line in steps]
    return f"{name}, {'; '.join(said)}." if said else f"{name}: task i arrives, and ψ is empty."
