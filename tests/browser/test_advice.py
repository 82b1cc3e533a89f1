import re

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

from asm_core.figures.style import POLICY_STYLES

TGP, RMG = (POLICY_STYLES[policy].name for policy in ("tgp", "rmg"))


def expected(visitor):
    return float(
        re.search(r"On average that \w+ ([\d.]*\d)", visitor.finding.inner_text()).group(1)
    )


def named(visitor):
    return visitor.page.locator(".plan-steps li").first.inner_text().splitlines()[1].split(", ")


def trained_in_replay(visitor, count):
    people = []
    for turn in range(count):
        expect(visitor.page.locator(".where")).to_have_text(f"Training {turn + 1} of {count}")
        people.append(visitor.page.locator(".gains .picked .who").inner_text())
        visitor.click("Forward")
    return people


def test_a_limit_on_waits_gets_the_best_plan_within_it(visit):
    visitor = visit("trade_off?rule=waits&waits=0")
    visitor.sees("With no wait")
    assert expected(visitor) == pytest.approx(max(visitor.curves()[RMG]), rel=0.01)
    with visitor.opened("More"):
        visitor.choose("Wait at most", "1 wait")
    expect(visitor.finding).to_contain_text("in batches of 3 and 3")
    assert expected(visitor.settle()) == pytest.approx(76.2, rel=0.015)

    visitor.click("Watch this plan")
    visitor.is_at("step_through.*play=plan")
    visitor.sees("for each batch (3 + 3)")
    visitor.click("Forward")
    visitor.sees("Nobody goes out until")
    expect(visitor.page.locator(".total b")).to_have_text("0")
    visitor.click("Forward")
    visitor.click("Forward")
    visitor.sees("The batch of 3 goes out together")


@pytest.mark.parametrize("is_own", [False, True])
def test_every_page_and_file_has_the_same_people_and_figures(visit, tmp_path, is_own):
    visitor = visit("?l=1")
    visitor.has_the_whole_overview()
    tgp = visitor.curves()[TGP]
    expect(visitor.finding).to_contain_text(f"you reach {tgp[1]:.0f} people")

    l = max(l for l, spread in enumerate(tgp) if spread >= 0.95 * max(tgp))
    expect(visitor.go("Trade-off").finding).to_contain_text(f"(l = {l})")
    visitor.sees(f"Your 1 in advance would average {tgp[1]:.1f}")
    if is_own:
        visitor.settle().click("Use 1 in advance instead")
        expect(visitor.finding).to_contain_text(f"(l = {(l := 1)})")
    assert visitor.curves()[TGP] == tgp and expected(visitor) == round(tgp[l], 1)
    sentence, people = visitor.finding.inner_text(), named(visitor)
    plan = pd.read_csv(visitor.take("The plan"), dtype={"name": str})
    assert plan.name.dropna().tolist() == people and len(people) == l
    assert plan.seeds.sum() == 6
    (tmp_path / "report.html").write_bytes(visitor.report().read_bytes())
    report = visit("report.html", at=tmp_path.as_uri(), settle=False)
    lead, *reported = report.page.locator("body > .finding").all_inner_texts()
    assert sentence.startswith(lead)
    expect(report.page.locator(".instrument .finding")).to_contain_text(f"reach {tgp[l]:.0f} ")
    assert named(report) == trained_in_replay(report, l) == people
    assert report.curves()[TGP] == tgp
    assert f"reaches {tgp[0]:.1f} people" in reported[0] and "If you do not, " in reported[0]
    assert not re.search(r"\w_\w|\(\)", report.page.locator("body").inner_text())

    for view, words in (("How sure", "Four times"), ("More seeds", "needs"), ("When not", "× 0.5")):
        visitor.click(view, "radio")
        expect(visitor.finding).to_contain_text(words)
        assert visitor.finding.inner_text().split("Based on")[0].strip() in reported
        box = visitor.settle().page.locator(".js-plotly-plot").bounding_box()
        assert box["y"] + box["height"] <= visitor.page.viewport_size["height"]
    visitor.view("Where the gain")
    expect(visitor.finding).to_contain_text(f"{l} in advance, knowing")
    assert visitor.finding.inner_text().startswith(reported[-1])

    visitor.click("The plan", "radio")
    visitor.click("Watch this plan")
    assert trained_in_replay(visitor, l) == people
    product = re.search(r"product=(\d+)|$", visitor.page.url).group(1) or 1
    visitor.is_at("l=1")  # the visitor's own is not overwritten
    visitor.click("Last step")
    report.click("Last step")
    expect(visitor.page.locator(".say")).to_have_text(report.page.locator(".say").inner_text())
    average = visitor.page.get_by_text("the average is").inner_text().split()[-2]

    visitor.go("Trade-off").click("Run this campaign")
    visitor.click("Rehearse")
    expect(visitor.page.locator(".contact b")).to_have_text(people)
    expect(visitor.finding).to_contain_text(f"With Product {product} ")
    low, high = re.search(r"(\d+) to (\d+)", visitor.finding.inner_text()).groups()
    assert int(low) < float(average) < int(high)


def test_from_sixty_named_people_to_whom_to_contact(visit, tmp_path):
    ties = nx.connected_caveman_graph(6, 10).edges
    rows = "".join(f"Customer {a:02},Customer {b:02}\n" for a, b in ties)
    (path := tmp_path / "people.csv").write_text(f"from,to\n{rows}")
    visitor = visit("network")
    visitor.upload(path)
    visitor.sees("60 people")
    visitor.settle().click("Skip")
    expect(visitor.page.get_by_text("How far did")).to_have_count(0)
    visitor.settle().click("Get a plan", "link")
    expect(visitor.finding).to_contain_text("invented products")
    assert all(re.fullmatch(r"Customer \d\d", name) for name in named(visitor.settle()))
    visitor.click("When not", "radio")
    expect(visitor.finding).to_contain_text(re.compile("At your strength.*invented"))
    visitor.settle().page.get_by_text("Does the plan hold up").click()
    visitor.sees("half as strong")
    expect(visitor.page.get_by_test_id("stTable")).to_contain_text("Who stays in")
    visitor.go("Overview").sees("your network, invented products and an assumed strength")
    visitor.go("Step through").sees("invented products")


def test_a_campaign_keeps_the_promise_of_the_advice_that_started_it(visit):
    visitor = visit("trade_off?k=12&test-tasks=6&rounds=16")
    visitor.click("Run this campaign")
    visitor.click("Plan for an unknown product")
    expect(visitor.finding).to_contain_text("from who adopts")
    details = visitor.settle().page.get_by_text("one campaign is likely").inner_text()
    promise = re.search(r"reach \d+ to \d+ people", details).group()
    visitor.settle().click("Run this campaign")
    expect(visitor.page).to_have_title(re.compile("^Campaign"))
    expect(visitor.finding).to_contain_text(f"80% likely to {promise} in all")
