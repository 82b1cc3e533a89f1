"""Pages' own decisions, with no browser."""

import numpy as np

from asm_core import CascadeProblem, Settings, load_network, train
from tests.dashboard.whole_app import finished, opened, press

SMALL = "k=3&l=1&train-tasks=4&test-tasks=2&rounds=8"


def captions(app):
    return " ".join(caption.value for caption in app.caption)


def test_a_race_opens_on_the_luck_nearest_the_averages_unless_one_is_named():
    settings = Settings(tasks="audience", train_tasks=4, test_tasks=2, rounds=8)
    problem = CascadeProblem(load_network("community"), settings)

    def reach(policy, world):
        return train(problem, policy, 3, 1, attempt=world).run(0, world).scores["spread"]

    scores = np.array([[reach(each, world) for world in range(8)] for each in ("tgp", "rmg", "gt")])
    nearest = ((scores - scores.mean(axis=1, keepdims=True)) ** 2).sum(axis=0).argmin()

    app = finished(opened("step_through", SMALL))
    finished(app.main.button_group[0].set_value("race").run())
    assert app.session_state["setup"].luck == nearest + 1 and "nearest" in captions(app)
    press(app, "New luck")
    assert app.session_state["setup"].luck == nearest + 2 and "nearest" not in captions(app)
    link = finished(opened("step_through", f"{SMALL}&play=race"))
    assert link.session_state["setup"].luck == 1 and "nearest" not in captions(link)


def test_one_click_starts_a_rehearsal_of_the_example_shown():
    app = finished(opened("campaign", "graph=karate"))
    example = " ".join(each.proto.body for each in app.get("html"))
    campaign = press(app, "Start a rehearsal").session_state["campaign"].campaign
    assert campaign.record.setup.product.is_invented and not campaign.history
    assert all(contact.name in example for contact in campaign.contacts())
