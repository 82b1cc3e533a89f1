import re

import openpyxl
import pandas as pd
from playwright.sync_api import expect

from asm_core.figures.style import POLICY_STYLES

THREE_CURVES = {POLICY_STYLES[policy].name for policy in ("tgp", "rmg", "gt")}
OUR_LINKS = ["See the trade-off →", "Get a plan: whom to contact →"]
ODD = ["<b>x</b>", "![a](b)", "</script><script>alert(1)</script>", "=1+1", "007"]
PRODUCTS = ["Tea", "<i>Jam</i>", "**Oil** :smile: -> $a$", "www.example.com :red[x]"]


def unjoined(text):
    return text.replace("\u2060", "")


def unfold(visitor):
    visitor.sees("How the file was understood")
    visitor.settle().page.get_by_text("How the file was understood").click()
    visitor.page.locator("details[open]").first.evaluate(
        "fold => Promise.allSettled(fold.getAnimations().map((each) => each.finished))"
    )
    return visitor


def workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["From", "To", *PRODUCTS])
    for place, person in enumerate(ODD):
        for contact in range(2):
            book.active.append([person, f"Customer {place}, flat {contact}", 0.9, 0.5, 0.6, 0.4])
    for cell in book.active["A"]:
        cell.data_type = "s"
    book.save(path)
    return path


def test_nethept_from_upload_to_curves_to_a_stepped_run(visit, public_graph):
    visitor = visit("network?k=5&l=2&train-tasks=4&test-tasks=4&rounds=16")
    visitor.upload(public_graph("NetHEPT.txt"))
    visitor.sees("15,233")
    unfold(visitor).choose("Ties are", "Two-way")
    visitor.sees("31,376 two-way ties")
    visitor.settle().choose(re.compile("Products$"), "The paper's")
    visitor.is_at("tasks=paper")
    expect(visitor.go("Trade-off").finding).to_be_visible()
    curves = visitor.curves()
    assert {name for name in curves if not name.startswith("TGP in batches")} == THREE_CURVES
    assert 50 < curves[POLICY_STYLES["gt"].name][0] < curves[POLICY_STYLES["tgp"].name][0] < 150
    visitor.go("Step through").sees(re.compile(r"Showing \d+ of 15,233 people"))
    for _ in range(5):
        visitor.click("Forward")
    expect(visitor.page.locator(".say")).to_contain_text("promises the most")


def test_a_spreadsheet_reaches_a_chart_and_its_text_stays_text(visit, tmp_path):
    visitor = visit("network?k=5")
    visitor.upload(workbook(tmp_path / "*our* people.xlsx"))
    expect(visitor.page.locator(".cells b")).to_have_text(["From", "To", *PRODUCTS])
    visitor.settle().click("It is right as read")  # a flat's number is no second person
    visitor.click("Yes, go on")
    visitor.sees("Get a plan")
    main = unfold(visitor).settle().page.get_by_test_id("stMain")
    text = unjoined(main.inner_text())
    assert [name for name in ["*our* people.xlsx", *PRODUCTS, *ODD[:3]] if name not in text] == []
    assert set(ODD) <= set(main.locator(".dot title").all_text_contents())
    assert main.locator("img, a[href], .katex, em").all_inner_texts() == OUR_LINKS

    expect(visitor.go("Overview").page.locator("figcaption")).to_have_text(PRODUCTS[2:])
    visitor.page.get_by_role("slider", name="in advance (l)").fill("5")
    assert all(name in visitor.page.locator(".instrument .key").text_content() for name in ODD)
    visitor.is_at("l=5")

    visitor.go("Step through").click("Last step")
    assert set(ODD) <= set(visitor.page.locator(".dot title").all_text_contents())
    expect(visitor.go("Trade-off").finding).to_be_visible()
    assert set(visitor.curves()) == THREE_CURVES
    expect(visitor.finding).to_contain_text("your network and your own probabilities")
    assert all(name in visitor.page.locator(".plan-steps").inner_text() for name in ODD)
    plan = pd.read_csv(visitor.take("The plan"), dtype=str)
    assert set(plan.name) == {*ODD[:3], "'=1+1", "'007"}

    (tmp_path / "report.html").write_bytes(visitor.report().read_bytes())
    report = visit("report.html", at=tmp_path.as_uri(), settle=False)
    assert set(ODD) <= set(report.page.locator(".dot title").all_text_contents())


def test_a_link_names_its_file_and_shows_nothing_of_it(visit, tmp_path):
    path = workbook(tmp_path / "people.xlsx")
    owner = visit("network?rounds=16")
    owner.upload(path)
    unfold(owner).choose("Ties are", "Two-way")
    owner.sees("10 two-way ties")
    expect(owner.go("Trade-off").finding).to_be_visible()
    owner.settle().forget()
    friend = visit(owner.page.url.split("/")[-1])
    friend.sees("This link needs the file people.xlsx")
    assert friend.curves() != owner.curves()
    assert "Jam" not in friend.page.content()
    friend.upload(path)
    expect(friend.finding).to_have_text(owner.finding.inner_text())
    assert friend.settle().curves() == owner.curves()


def test_a_links_notes_wait_for_the_file_that_the_browser_kept(visit, tmp_path):
    (path := tmp_path / "ties.csv").write_text("from,to\nann,bo\nbo,cy\n")
    visitor = visit("network")
    visitor.upload(path)
    visitor.is_at("tasks=paper&.*usual-reach=auto&graph=upload")
    visitor.page.get_by_role("radio", name="One-way").click()
    visitor.sees("2 one-way ties")
    while "content:upload" not in visitor.settle().stored():
        pass
    visitor.page.goto(f"{visitor.page.url}&difference=0.3")
    visitor.sees("difference is not used")


def test_a_failed_upload_changes_nothing(visit, tmp_path):
    visitor = visit("network")
    (template := tmp_path / "template.csv").write_bytes(
        visitor.download("A template of").read_bytes()
    )
    visitor.upload(template)
    visitor.sees("Headphones")
    link = visitor.settle().page.url
    for name, content, cause in (
        ("notes.pdf", b"%PDF-1.7 stream", "PDF"),
        ("bad.csv", b"source,target,p\na,b,0.5\nb,c,1.5\n", re.compile("[Rr]ow 3|[Ll]ine 3")),
    ):
        (tmp_path / name).write_bytes(content)
        visitor.upload(tmp_path / name)
        visitor.sees(f"{name} could not be read")
        expect(visitor.settle().page.get_by_test_id("stAlert")).to_contain_text(cause)
        expect(visitor.page.locator("h1")).to_have_text("template.csv")
        assert visitor.page.url == link


def test_counts_are_used_only_after_a_stated_conversion(visit, tmp_path):
    (path := tmp_path / "calls.csv").write_text("from,to,calls\na,b,12\nb,c,3\nc,a,7\n")
    visitor = visit("network")
    visitor.upload(path)
    unfold(visitor).sees("No probabilities are used")
    visitor.settle().choose("Turn counts", "Relative to the largest")
    visitor.is_at("conversion")
    expect(visitor.page.get_by_role("combobox", name="Products")).to_have_value(
        re.compile("Varied")
    )


def test_roles_can_be_changed_and_a_doubt_stays_until_it_is_answered(visit, tmp_path):
    (path := tmp_path / "log.txt").write_text("a,b,1,x\nb,c,1,y\nc,d,1,z\n")
    visitor = visit("network?test-tasks=2&rounds=4")
    visitor.upload(path)
    visitor.sees("It is not used until you say so")
    unfold(visitor).sees("No probabilities are used")
    expect(visitor.page.locator(".cells").last).to_have_text("column 4xyz")
    visitor.settle().go("Learn").click("Every tie is certain")
    visitor.sees("one-way or two-way")  # chances with no headings leave the direction open
    visitor.settle().click("It is right as read")
    expect(visitor.page.get_by_text("Check log.txt")).to_have_count(0)
    visitor.settle().go("Network").sees("3 one-way ties")
    unfold(visitor).choose("Role of column 4", "Contact")
    visitor.sees("7 people and 6 one-way ties")


def test_a_referral_table_shows_one_tie_which_one_click_turns_round(visit, tmp_path):
    (path := tmp_path / "referrals.csv").write_text("customer,referred_by\nAnn,\nBo,Ann\nCy,ANN\n")
    visitor = visit("network")
    visitor.upload(path)
    visitor.sees("Row 3: “Ann” influences “Bo”.")
    visitor.settle().click("They are one person")
    visitor.sees("3 people and 2 one-way ties")
    for tie in ("“Bo” influences “Ann”", "“Ann” influences “Bo”"):
        visitor.settle().click("Turn it round")
        visitor.sees(tie)
