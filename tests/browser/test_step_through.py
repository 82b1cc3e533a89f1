import re

from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, load_network, train
from tests.browser.driver import Visitor

DEFAULT = Settings(tasks="audience", train_tasks=20, test_tasks=20, rounds=64)


def name(label):
    network = load_network("community")
    return network.names[network.position(label)]


def test_one_cursor_drives_every_panel(visit):
    trained = train(CascadeProblem(load_network("community"), DEFAULT), "tgp", 6, 3)
    picks, visitor = trained.run().picks, visit("step_through")
    at = visitor.page.locator
    expect(at(".say")).to_contain_text(f"{name(trained.initial_set[0])} adds the most")
    expect(at(".code .current")).to_contain_text("best on average, on top of")
    for _ in range(7):
        visitor.click("Forward")
    pick = picks[3]
    expect(at(".where")).to_have_text("Seed 4 of 6")
    expect(at(".say")).to_contain_text(f"{name(pick.item)} promises the most: {pick.expected:.1f}")
    expect(at(".say")).to_contain_text(f"brought {pick.gained:.0f} p")
    expect(at(".total b")).to_have_text(f"{pick.total:.0f}")
    expect(at(".gains .picked")).to_contain_text(f"{pick.expected:.1f} → seeded")
    expect(at(".code .current").first).to_contain_text("highest expected gain")
    counts = [
        at(f".graph {kind}").count() for kind in (".initial", ".chosen", ".fresh", ".earlier")
    ]
    assert counts == [3, 1, pick.gained - 1, picks[2].total + 1]

    visitor.page.get_by_text("Speed", exact=True).click()
    visitor.page.get_by_label("Step size").select_option("By wave")
    for _ in pick.waves:
        visitor.click("Back")
    expect(at(".where")).to_have_text("Seed 4, wave 1")
    expect(at(".graph .fresh")).to_have_count(len(pick.waves[0].fired))
    assert at(".graph .failed").get_attribute("d").count("M") == len(pick.waves[0].failed)

    visitor.is_at("step=7")
    visitor.settle().go("Learn").go("Step through")
    expect(at(".where")).to_have_text("Seed 4 of 6")
    visitor.is_at("step=7")
    visitor.forget()  # so that the link alone brings it back
    visitor.page.reload()
    expect(at(".where")).to_have_text("Seed 4 of 6")
    visitor.click("Last step")
    expect(at(".gains .who")).to_have_text([name(each.item) for each in picks])


def test_playback_needs_no_server_and_keeps_the_camera(visit):
    visitor = visit("step_through")
    page, sent = visitor.page, []
    visitor.click("Zoom in")
    dot = page.locator(".dot").first.element_handle()
    place = dot.get_attribute("cx")
    page.expose_function("noteSend", lambda: sent.append(1))
    page.evaluate("WebSocket.prototype.send = () => noteSend(); 0")
    page.get_by_text("Speed", exact=True).click()
    page.get_by_label("Speed").select_option("4")
    visitor.click("Play")
    expect(page.locator(".where")).to_have_text("The end")
    page.get_by_role("slider", name="Step").fill("3")
    expect(page.locator(".where")).to_have_text("The product arrives")
    visitor.click("Play")
    visitor.click("Pause")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert (dot.evaluate("dot => dot.isConnected"), dot.get_attribute("cx")) == (True, place)
    assert sent == []


def test_the_race_marks_wasted_seeds_and_can_be_re_rolled(visit):
    problem = CascadeProblem(load_network("community"), DEFAULT)
    visitor = visit("step_through?play=race&k=12&l=0")
    policies = [train(problem, policy, 12, 0) for policy in ("tgp", "rmg", "gt")]

    def shows(task, world):
        traces = [policy.run(task, world) for policy in policies]
        totals = [f"{trace.scores['spread']:.0f}" for trace in traces]
        expect(visitor.page.locator(".total b")).to_have_text(totals)
        wasted = [sum(pick.spent for pick in trace.picks) for trace in traces]
        for lane, count in zip(visitor.page.locator(".lane").all(), wasted, strict=True):
            expect(lane.locator(".wasted")).to_have_count(count)
        return sum(wasted)

    expect(visitor.page.locator(".where")).to_have_text("The product arrives")
    visitor.click("Last step")
    wasted = shows(0, 0)
    visitor.click("Simulate again")
    wasted += shows(0, 1)
    with visitor.opened("Options"):
        visitor.choose(re.compile("Product$"), re.compile(r"^Product 2 \(for"))
    assert wasted + shows(1, 1) > 0
    expect(visitor.page.get_by_text("One run is an anecdote")).to_be_in_viewport()
    expect(visitor.page.locator(".average")).to_have_count(3)


def test_trgp_shows_its_shortlist_its_passes_and_its_special_policy(visit):
    visitor = visit("step_through?objective=profit&seed-cost=100&play=trgp&l=0")
    visitor.click("Forward")
    expect(visitor.page.locator(".say")).to_contain_text("Pass.")
    expect(visitor.page.locator(".gains")).to_contain_text(re.compile("Shortlist of 6.*dummy ×6"))
    special = visit("step_through?objective=profit&play=trgp&l=1")
    expect(special.page.locator(".say")).to_contain_text("special policy for l = 1")


def test_training_can_be_cancelled(visit):
    visitor = visit("step_through?graph=coauthors&train-tasks=1000&k=100&l=90&play=rmg")
    visitor.click("Cancel")
    visitor.sees("Training was cancelled")
    visitor.click("Run again")
    visitor.sees(re.compile(r"Learning from the past products. About \d+ \w+ left"))
    visitor.choose("Network", "Karate club")
    visitor.fill("Past products", 3)
    visitor.sees("Training 1 of")


def test_a_phone_shows_every_racer_and_one_row_of_views(browser, address):
    with browser.new_context(viewport={"width": 390, "height": 844}) as phone:
        visitor = Visitor(phone.new_page(), address, "step_through?play=race")
        lanes = visitor.page.locator(".lane")
        expect(lanes).to_have_count(3)
        expect(lanes.last).to_be_in_viewport(ratio=0.9)
        visitor.page.goto(f"{address}/trade_off")
        views = visitor.settle().page.locator(".st-key-views").get_by_role("radio").all()
        assert len(views) == 4 and len({view.bounding_box()["y"] for view in views}) == 1


# Safari's rule, with a count that is never reset.
LIMITED_HISTORY = """(most) => {
    window.changes = 0;
    for (const name of ["pushState", "replaceState"]) {
        const change = History.prototype[name];
        History.prototype[name] = function (...entry) {
            if (++window.changes > most) throw new DOMException("Too many", "SecurityError");
            change.apply(this, entry);
        };
    }
}"""
SCRUB = """(scrubber) => {
    for (let move = 0; move <= 303; move++) {
        scrubber.value = move % 10;
        scrubber.dispatchEvent(new Event("input"));
    }
}"""


def test_scrubbing_spares_the_history_and_its_limit_never_blanks_the_page(visit):
    visitor = visit("step_through")
    scrubber = visitor.page.get_by_role("slider", name="Step")
    scrubber.wait_for()
    visitor.page.evaluate(LIMITED_HISTORY, 100)
    scrubber.evaluate(SCRUB)
    visitor.is_at("step=3")
    assert visitor.page.evaluate("changes") < 10
    visitor.page.evaluate(LIMITED_HISTORY, 0)
    expect(visitor.go("Network").page.locator("h1")).to_have_text("Eight audiences")
