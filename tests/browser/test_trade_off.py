import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from asm_core.figures.style import POLICY_STYLES

TGP = POLICY_STYLES["tgp"].name


def tasks_done(visitor):
    text = visitor.page.get_by_text(re.compile(r"Tested \d+ of")).inner_text()
    return int(re.search(r"\d+", text).group())


def test_profit_explains_trgp_and_takes_a_cost_file(visit, tmp_path):
    visitor = visit("trade_off?objective=profit&seed-cost=2&test-tasks=6&rounds=16")
    visitor.page.get_by_text("Why TRGP's curve").click()
    visitor.sees("With 1 or 5 in advance the general proof")
    visitor.sees("The proven ratio does not apply")
    trgp = visitor.curves()[POLICY_STYLES["trgp"].name]
    assert trgp[1] < min(trgp[0], trgp[2])
    (costs := tmp_path / "costs.csv").write_text("".join(f"{node},1\n" for node in range(1, 321)))
    visitor.page.get_by_text("More settings").click()
    visitor.page.locator("input[type=file]").set_input_files(costs)
    expect(visitor.page.get_by_text("TRGP is proven to earn at least")).to_be_attached()
    visitor.settle().page.reload()
    visitor.page.get_by_text("Why TRGP's curve").click()
    visitor.sees("TRGP is proven to earn at least")
    visitor.settle().forget()
    visitor.page.reload()
    visitor.sees("needs the cost file costs.csv")


def test_the_papers_figure_is_one_click(visit):
    visitor = visit("trade_off?graph=karate&precision=quick&k=2")
    visitor.view("The paper's figure")
    expect(visitor.finding).to_contain_text("on a different network, so it is no test")
    expect(visitor.page.locator(".js-plotly-plot .subplot")).to_have_count(4)
    assert set(pd.read_csv(visitor.take("Claims")).panel) == set("abcd")


def test_a_long_run_is_estimated_survives_controls_and_pages_and_is_cancelled(visit):
    visitor = visit()
    visitor.fill("New products", 1000)
    visitor.sees("Made under other settings")
    visitor.page.get_by_text("More settings").click()
    visitor.fill("Simulated campaigns", 2000)
    visitor.is_at("rounds=2000")
    visitor.settle().click(re.compile(r"Run with the current settings \(about \d+ minutes"))
    visitor.sees(re.compile(r"Tested ([3-9]|\d\d+) of 1,000"))
    assert TGP in visitor.curves(so_far=True)
    before = tasks_done(visitor)
    visit("?seed=77").has_the_whole_overview()  # another visitor is still served

    visitor.fill("Seeds in all", 5)
    visitor.sees("Made under other settings")
    visitor.click("Learn", "link")
    visitor.sees("Word spreads")
    visitor.click("Overview", "link")
    assert tasks_done(visitor) >= before
    expect(visitor.page.get_by_text(f"Tested {before} of")).to_have_count(0)
    assert tasks_done(visitor) > before
    visitor.fill("Seeds in all", 6)
    expect(visitor.page.get_by_text("Made under other settings")).to_have_count(0)
    visitor.click("Cancel")
    visitor.sees("Cancelled after")
    assert len(visitor.curves(so_far=True)[TGP]) == 7


def test_downloads(visit):
    visitor = visit("trade_off")
    table = pd.read_csv(visitor.take("Table"))
    every_wait = table[table.policy == "tgp"].groupby("l").spread.last()
    assert every_wait.tolist() == pytest.approx(visitor.curves()[TGP], abs=1e-4)
    assert visitor.download(re.compile("PNG", re.I)).read_bytes().startswith(b"\x89PNG")
