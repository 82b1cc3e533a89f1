import re

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

from asm_core.figures.style import LOOKS

TGP, RMG, TRGP = (LOOKS[policy].name for policy in ("tgp", "rmg", "trgp"))


def expected(visitor):
    return float(visitor.page.locator(".plan-figures small").first.inner_text().split()[-1])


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
    expect(visitor.finding).to_contain_text("With no wait")
    assert expected(visitor) == pytest.approx(max(visitor.curves()[RMG]), rel=0.01)
    visitor.page.get_by_role("slider", name="Most waits").press("ArrowRight")
    expect(visitor.finding).to_contain_text("in batches of 3 and 3")
    assert expected(visitor.settle()) == pytest.approx(76.2, rel=0.015)

    visitor.click("Watch this plan")
    visitor.is_at("step_through.*play-waits=1")
    visitor.sees("for each batch (3 + 3)")
    visitor.click("Forward")
    visitor.sees("Nobody goes out until")
    expect(visitor.page.locator(".total b")).to_have_text("0")
    visitor.click("Forward")
    visitor.click("Forward")
    visitor.sees("The batch of 3 goes out together")


def test_a_loss_is_never_recommended(visit):
    visitor = visit("trade_off?objective=profit&seed-cost=30")
    expect(visitor.finding).to_contain_text("worth their cost")
    assert 0 < expected(visitor) == round(max(visitor.curves()[TRGP]), 1)
    expect(visitor.go("Overview").finding).to_contain_text("Every curve is below zero")
    curves = visitor.curves()
    assert len(curves) == 3
    expect(visitor.finding).to_contain_text(f"loses {-curves[TGP][0]:.1f}")
    fewer = visit("trade_off?objective=profit&seed-cost=13&rule=waits&waits=0")
    expect(fewer.finding).to_contain_text("Use only 3 of your 6 seeds")
    assert len(fewer.curves()[TGP]) == 4
    expect(visit("trade_off?objective=profit&seed-cost=90&k=2").finding).to_contain_text("nobody")


def test_the_page_the_csv_the_report_and_the_replay_name_the_same_people(visit, tmp_path):
    visitor = visit("trade_off?keep=97&l=0")
    tgp = visitor.curves()[TGP]
    l = max(l for l, spread in enumerate(tgp) if spread >= 0.97 * max(tgp))
    expect(visitor.finding).to_contain_text(f"(l = {l})")
    people, plan = named(visitor), pd.read_csv(visitor.download("The plan"), dtype={"name": str})
    assert [f"Person {name}" for name in plan.name.dropna()] == people and len(people) == l
    assert plan.seeds.sum() == 6

    (tmp_path / "report.html").write_bytes(visitor.download("Report").read_bytes())
    report = visit("report.html", at=tmp_path.as_uri(), settle=False)
    assert visitor.finding.inner_text().startswith(report.finding.inner_text())
    assert named(report) == trained_in_replay(report, l) == people
    assert report.curves()[TGP] == tgp
    report.sees("invented products")
    report.click("Last step")
    report.sees("The campaign reached")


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
    visitor.click("Does it hold up", "radio")
    expect(visitor.finding).to_contain_text(re.compile("half as strong.*invented"))
    expect(visitor.page.get_by_test_id("stTable")).to_contain_text("Who stays in")
    visitor.go("Overview").sees("invented products")
    visitor.go("Step through").sees("invented products")


def test_a_campaign_keeps_the_promise_of_the_advice_that_started_it(visit):
    visitor = visit("trade_off?k=12&test-tasks=6&rounds=16")
    visitor.click("Run this campaign")
    visitor.click("Plan for an unknown product")
    expect(visitor.finding).to_contain_text("from who adopts")
    promise = re.search(r"reach \d+ to \d+ people", visitor.finding.inner_text()).group()
    visitor.settle().click("Run this campaign")
    expect(visitor.page).to_have_title(re.compile("^Campaign"))
    expect(visitor.finding).to_contain_text(f"80% likely to {promise} in all")
