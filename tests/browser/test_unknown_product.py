import re

from playwright.sync_api import expect

QUICK = "train-tasks=8&test-tasks=6&rounds=8"


def caption(visitor):
    return visitor.page.get_by_text("knowing the product beforehand").inner_text()


def test_saying_that_the_product_is_unknown_changes_the_plan(visit):
    visitor = visit(f"trade_off?{QUICK}&k=12&keep=100")
    expect(visitor.finding).to_contain_text("for the product")
    visitor.click(re.compile("^No$"), "radio")
    expect(visitor.finding).to_contain_text("from who adopts")
    curves = visitor.settle().curves()
    told, learnt = curves["Watches each cascade (TGP)"], curves["Learns from who adopts"]
    assert told[0] > learnt[0] > learnt[-1] == told[-1]
    at = (0, 3, 6, 9, 11, 12).index(
        int(re.search(r"With (\d+) in advance", caption(visitor)).group(1))
    )
    assert f"told it, gets {told[at]:.1f}, the learner {learnt[at]:.1f}" in caption(visitor)
    assert "learning the product gains" in visitor.report().read_text("utf-8")

    visitor.click("Watch this plan")
    gauges, truth = visitor.page.locator(".gauges"), visitor.page.locator(".truth:visible")
    expect(gauges.locator(".gauge")).to_have_count(8)
    before = gauges.inner_text()
    expect(truth).to_have_count(0)
    visitor.click("Last step")
    visitor.sees("The truth is revealed")
    expect(truth).to_have_count(8)
    assert gauges.inner_text() != before

    visitor.click("A race", "radio")
    expect(visitor.page.locator(".race .lane")).to_have_count(4)
    expect(visitor.page.locator(".race .belief")).to_have_count(1)
