"""Walks through the pages, and prints each kernel that was compiled for types not listed for it."""

import sys

from numba.core.dispatcher import Dispatcher

from asm_core.runs.signatures import SIGNATURES
from tests.dashboard.whole_app import finished, opened, press

SMALL = "k=3&l=1&train-tasks=2&test-tasks=3&rounds=3&precision=quick"
GIANT = "tasks=paper&p-high=0.9&p-low=0.5"
LINKS = [
    "overview?",
    "overview?usual-reach=30&also=learner&also=trgp&also=random&objective=profit",
    "network?graph=karate",
    f"overview?{GIANT}",
    "campaign?",
    *(f"trade_off?chart={chart}" for chart in ("l", "check", "cost", "past")),
    f"trade_off?{GIANT}&unknown-product=true",
    f"trade_off?{GIANT}&chart=cost",
    "step_through?play=race&also=learner&play-waits=1&k=5&l=2",
    f"step_through?play=race&{GIANT}&play-waits=1&k=5&l=2",
    *(f"learn?lesson={lesson}" for lesson in (1, 4, 9)),
]


def every_kernel():
    ours = [module for name, module in [*sys.modules.items()] if name.startswith("asm_core.")]
    return {
        each for module in ours for each in vars(module).values() if isinstance(each, Dispatcher)
    }


def walk():
    for link in LINKS:
        page, query = link.split("?")
        finished(opened(page, f"{SMALL}&{query}"))
    for more in ("unknown-product=true", GIANT, ""):
        app = finished(opened("trade_off", f"{SMALL}&keep=100&{more}"))
        offers = [button.label for button in app.button]
        press(app, "Run this" if "Run this campaign" in offers else "Rehearse")
        press(press(app, "Declined"), "Simulate")


if __name__ == "__main__":
    walk()
    for kernel in every_kernel():
        for signature in set(kernel.signatures).difference(SIGNATURES.get(kernel, ())):
            print(kernel.__module__, kernel.__name__, signature)
