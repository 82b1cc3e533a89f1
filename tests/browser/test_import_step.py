"""Real exports, brought in through the page with one question at a time."""

from itertools import combinations

import pandas as pd
from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, read_graph, train
from tests.browser.driver import KEPT
from tests.browser.test_campaign import attach
from tests.conftest import CASES


def primary_buttons(visitor):
    return visitor.settle().page.get_by_test_id("stMain").locator("button[kind^=primary]")


def test_a_mail_log_asks_about_its_columns_then_its_products_then_their_strength(visit):
    visitor = visit("network?k=2&rounds=8")
    visitor.upload(CASES / "tables" / "log_to_cc.csv")
    visitor.sees("“Cc”")
    expect(visitor.page.locator(".cells b")).to_have_text(["Date", "From", "To", "Cc", "Subject"])
    expect(primary_buttons(visitor)).to_have_text(["It is right as read"])
    visitor.click("They are contacts too")
    visitor.sees("6 people")
    visitor.settle().click("Yes, go on")
    visitor.sees("What are the products?")
    expect(primary_buttons(visitor)).to_have_count(1)
    visitor.click("a product")
    visitor.sees("How far did a past campaign spread?")
    visitor.settle().click("Skip")
    visitor.click("Get a plan", "link")
    expect(visitor.finding).to_contain_text("observed products")


def test_long_names_in_the_picture_do_not_cover_each_other(visit, tmp_path):
    people = [f"a.rather.long.name.{number}" for number in range(16)]
    rows = (
        f"{people[n]}@example.org,{people[n - d]}@example.org,0.5"
        for n in range(16)
        for d in (1, 5)
    )
    (path := tmp_path / "team.csv").write_text("\n".join(["from,to,p", *rows]))
    visitor = visit("network?k=2")
    visitor.upload(path)
    visitor.click("Yes, go on")
    names = visitor.settle().page.locator(".graph text.name")
    expect(names.first).to_be_visible()
    assert names.count() > 8 and set(names.all_text_contents()) <= set(people)
    boxes = names.evaluate_all("(all) => all.map((name) => name.getBoundingClientRect())")
    for one, other in combinations(boxes, 2):
        is_beside = one["right"] <= other["left"] or other["right"] <= one["left"]
        assert is_beside or abs(one["top"] - other["top"]) > 13


def test_a_referral_tables_plan_has_each_persons_own_address(visit):
    visitor = visit("network?k=2&rounds=8&min-l=2")
    visitor.upload(CASES / "tables" / "ref_wrong_name.csv")
    visitor.sees("“Ann Lee” influences “Bo Chan”")
    visitor.settle().click("Yes, go on")
    visitor.click("Skip")
    visitor.click("Get a plan", "link")
    expect(visitor.finding).to_be_visible()
    plan = pd.read_csv(visitor.take("The plan")).dropna(subset="name")
    assert len(plan) and [*plan.address] == [
        f"{n.split()[0].lower()}@example.org" for n in plan.name
    ]


def test_a_campaign_remembers_how_to_read_a_payments_export(visit, tmp_path):
    network = read_graph(CASES / "tables" / "net_emails.csv").network
    campaign = train(CascadeProblem(network, Settings(train_tasks=1)), "tgp", 3, 1).start()
    campaign.save(path := tmp_path / "spring.campaign")
    visitor, export = visit("campaign"), CASES / "tables" / "stripe_payments.csv"
    visitor.upload(path)
    visitor.sees(KEPT)
    assert visitor.page.locator(".contact").first.inner_text().count("@") == 1  # their name
    attach(visitor, export)
    visitor.sees("2 of these 4 people")
    visitor.sees("Failed 2, Paid 2, Refunded 1")
    visitor.sees("” adopted, since “Status” says “Paid”.")
    visitor.settle().page.get_by_role("combobox", name="A row counts when").click()
    visitor.click("Refunded", "option")
    visitor.sees("3 of these 4 people")
    visitor.page.keyboard.press("Escape")
    visitor.click("Add 3 people")
    visitor.sees("Record 3 people")
    visitor.settle().sees(KEPT)

    visitor.page.reload()
    visitor.sees("Record 3 people")
    (later := tmp_path / "later.csv").write_text(export.read_text().replace("Failed", "Held"))
    attach(visitor, later)
    visitor.sees("as you read the last file")
    visitor.sees("3 of these 4 people")
    visitor.sees("The last file had no “Held”")
