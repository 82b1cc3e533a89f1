"""From a raw file, or the built-in office, to results that rest on it."""

import re

import networkx as nx
import pytest
from playwright.sync_api import expect

from asm_core import CascadeProblem, ReadOptions, Settings, read_graph, sweep
from asm_core.figures.style import POLICY_STYLES
from tests.browser.driver import dashboard

TGP, GT = (POLICY_STYLES[policy].name for policy in ("tgp", "gt"))


def test_from_the_raw_office_log_to_its_trade_off_and_one_real_day(visit, public_graph):
    visitor = visit("network")
    visitor.upload(log := public_graph("office_contacts.dat.gz"))
    visitor.click("Yes, go on")
    visitor.click("Invent products")
    visitor.sees("How far did a past campaign spread?")
    visitor.settle().click("Back")
    visitor.click("Yes, go on")
    visitor.click("Make each day a product")
    visitor.sees("5 past and 5 new products")
    visitor.settle().fill("People it reached", 20)
    visitor.is_at("usual-reach=20")
    visitor.settle().go("Overview").sees(re.compile("a stated strength.*each day's contacts"))
    expect(visitor.page.locator("figcaption")).to_have_text(["Day 8", "Day 9", "Day 10"])
    curves = visitor.curves()
    network = read_graph(log, ReadOptions(period="day")).network
    problem = CascadeProblem(network, Settings(tasks="columns", usual_reach=20, rounds=400))
    expected = sweep(problem, 6, 0, policies=["tgp", "gt"]).table.spread.tolist()
    assert [curves[TGP][0], curves[GT][0]] == pytest.approx(expected, abs=1)
    visitor.go("Step through")
    for _ in range(3):
        visitor.click("Forward")
    visitor.sees("Day 8 arrives, and TGP is told")


def test_from_a_plain_list_and_one_remembered_result_to_a_plan(visit, tmp_path):
    nx.write_edgelist(nx.connected_caveman_graph(6, 10), path := tmp_path / "ties.txt", data=False)
    visitor = visit("network")
    visitor.upload(path)
    visitor.sees("60 people")
    expect(visitor.settle().go("Trade-off").finding).to_contain_text("connected reaching 12")
    visitor.go("Network")  # the question is still there for those who can answer it
    visitor.page.get_by_role("spinbutton", name="Seeds it had").fill("5")
    visitor.fill("People it reached", 500)
    visitor.sees("from 5 to 60 people")
    visitor.settle().fill("People it reached", 18)
    visitor.is_at("usual-seeds=5&usual-reach=18")
    visitor.settle().go("Trade-off")
    expect(visitor.finding).to_contain_text("invented products and a stated strength: 5 seeds")
    with visitor.opened("Strength"):
        visitor.click("I do not know it")
    expect(visitor.finding).to_contain_text("an assumed strength")
    visitor.is_at("usual-reach=auto")


def test_the_office_is_a_scenario_that_is_downloaded_on_a_click(
    visit, mirror, spare_port, public_graph
):
    url = mirror(public_graph("office_contacts.dat.gz").read_bytes())
    with dashboard(port=spare_port, ASM_OFFICE_URL=url) as server:
        visitor = visit(at=server)
        visitor.click("A real office")
        visitor.click("Download SocioPatterns")
        visitor.sees("a real network, observed products and an assumed strength")
        visitor.is_at("usual-reach=20&graph=office")
        visitor.settle().go("Network").sees("Génois and Barrat")


def test_from_the_template_log_to_a_back_test_and_a_campaign_for_one_topic(visit, tmp_path):
    visitor = visit("network?k=4&rounds=16")
    (path := tmp_path / "topics.csv").write_bytes(visitor.download("A template log").read_bytes())
    visitor.upload(path)
    visitor.sees("has no role yet")
    visitor.click("Yes, go on")
    visitor.click("Back-test by topic")
    visitor.sees("Plans know the rows before 2025-0")
    visitor.sees("Tested on")
    visitor.settle().fill("People it reached", 14)
    visitor.is_at("usual-reach=14")
    expect(visitor.settle().go("Trade-off").finding).to_contain_text("told each topic's past")
    details = visitor.settle().page.get_by_text("one campaign is likely").inner_text()
    visitor.click("Run this campaign")
    visitor.click("Start")
    promise = re.search(r"reach \d+ to \d+ people", details).group()
    expect(visitor.finding).to_contain_text(re.compile(f"Judging by the back-test.*{promise}"))
