import re
import time
from dataclasses import replace

import networkx as nx
import pandas as pd
from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, load_campaign, load_network, train
from tests.browser.driver import KEPT, Visitor, dashboard

HUBS = ["Ann Lee", "<b>Bo</b>", "=Cy", "Di *Roy*", "Ed", "Flo"]
FIRST, LAST = (
    ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal"],
    ["Lee", "Chan", "Diaz", "Roy", "Kim"],
)
TIES_HEADER = "Customer,Customer email,Talks to,Talks to email"
ORDERS_HEADER = "Name,Email,Financial Status,Accepts Marketing,Total"
PLAN = "k=4&rule=waits&waits=1&min-l=2&rounds=128&test-on-training=true"


def stars(path):
    """Each product suits other stars. Ann's and Bo's are the largest, and suit them all."""
    rows = ["source,target,Tea,Jam,Oil,Soap,Ink,Rice,Wax,Yarn"]
    for place, hub in enumerate(HUBS):
        chances = [0.9 if place < 2 or (place + n) % 2 else 0.05 for n in range(8)]
        fans = [f"{hub.strip('=<b>/')[:2]} fan {n}" for n in range(7 - min(place, 2))]
        rows += [",".join([hub, fan, *map(str, chances)]) for fan in fans]
    rows += [f"{HUBS[0]},{hub}" + ",0.3" * 8 for hub in HUBS[2:]]  # so that waiting pays
    path.write_text("\n".join(rows))
    return path


def listed(visitor):
    return visitor.page.locator(".contact b")


def is_kept(visitor):
    visitor.settle().sees(KEPT)
    return visitor


def attach(visitor, path):
    sender = visitor.settle().page.get_by_test_id("stChatInput")
    sender.locator("input[type=file]").set_input_files(path)
    sender.get_by_test_id("stChatInputSubmitButton").click()


def test_a_campaign_outlives_a_reload_a_restart_and_the_browser(
    visit, browser, spare_port, tmp_path
):
    with dashboard(port=spare_port) as server:
        visitor = visit(f"network?{PLAN}", at=server)
        visitor.upload(stars(tmp_path / "people.csv"))
        visitor.sees("How the file was understood")
        visitor.settle().go("Trade-off").click("Run this campaign")
        visitor.sees("Which product is it?")
        visitor.click("Start")
        expect(listed(visitor)).to_have_text(HUBS[:2])
        expect(visitor.finding).to_contain_text(re.compile("80% likely.*your own probabilities"))
        stand_in = pd.read_csv(is_kept(visitor).download("List")).stand_in[0].lstrip("'")

        visitor.click("Declined")
        expect(listed(visitor)).to_have_text([stand_in, HUBS[1]])
        is_kept(visitor).click("Undo")
        expect(listed(visitor)).to_have_text(HUBS[:2])
        is_kept(visitor).page.get_by_role("button", name="Declined").last.click()
        visitor.sees("<b>Bo</b> declined.")
        is_kept(visitor).click("Mark An fan 0")
        visitor.sees("Record 1 person")
        visitor.paste("an FAN 1\nAn fam 2")
        visitor.sees("1 name not recognised")

        is_kept(visitor).page.reload()
        visitor.click("Record 2 people")
        visitor.sees("Nothing is recorded yet")
        visitor.settle().page.get_by_role("button", name="An fan 2", exact=True).click()
        visitor.click("Record 3 people")
        expect(visitor.finding).to_contain_text("So far it has reached 5 people")
        second = listed(is_kept(visitor)).all_inner_texts()
        assert len(second) == 2 and HUBS[1] not in second
        frames = []  # from whichever server comes next
        visitor.page.on(
            "websocket", lambda new: new.on("framereceived", lambda f: frames.append(f))
        )

    with dashboard(port=spare_port) as server:
        deadline = time.monotonic() + 60
        while not any(b'class="contact"' in frame for frame in frames):  # redrawn, unasked
            assert time.monotonic() < deadline
            visitor.page.wait_for_timeout(100)
        expect(listed(visitor)).to_have_text(second)
        saved = is_kept(visitor).download("Save to a file")
        (path := tmp_path / "ours.campaign").write_bytes(saved.read_bytes())
        assert load_campaign(path).next_seeds() == second
        link = visitor.page.url.split("/")[-1]
        expect(visitor.go("Network").page.locator("h1")).to_have_text("people.csv")

        elsewhere = browser.new_context()
        colleague = Visitor(elsewhere.new_page(), server, link)
        expect(colleague.settle().page.locator("h1")).to_have_text("Run a real campaign")
        colleague.upload(path)
        expect(listed(colleague)).to_have_text(second)
        colleague.sees("Use this network on the other pages")
        is_kept(colleague).click("More")
        (cut := tmp_path / "cut.campaign").write_bytes(path.read_bytes()[:200])
        colleague.page.get_by_role("dialog").locator("input[type=file]").set_input_files(cut)
        colleague.sees("cut.campaign was not opened")
        colleague.click("Simulate an outcome")
        expect(colleague.finding).to_contain_text(re.compile("is over.*Outcomes are simulated"))
        colleague.sees("the next plan will not use it")
        assert colleague.faults == []
        elsewhere.close()

        visitor.click("Forget my data")
        visitor.click("Forget them")
        visitor.sees("are forgotten")
        visitor.page.goto(f"{server}/{link}")
        expect(visitor.settle().page.locator("h1")).to_have_text("Run a real campaign")
        visitor.go("Network").sees("This link needs the file people.csv")


def test_a_second_tab_does_not_overwrite_the_first_unasked(visit):
    first = visit("trade_off?graph=teaching&k=3&keep=100")
    first.click("Run this campaign")
    first.sees("these products are invented")
    first.click("Rehearse")
    first.sees("Rehearsal")
    expect(first.finding).to_contain_text("invented products")
    is_kept(first)
    second = is_kept(visit("campaign"))
    first.click("Declined")
    first.sees("History")
    is_kept(first)
    second.click("Record that only the seeds adopted")
    second.click("Use the other tab's")
    second.sees("declined.")

    is_kept(second).go("Trade-off").click("Run this campaign")
    second.page.get_by_role("button", name=re.compile("Rehearse")).click()
    second.sees("Replace it")
    expect(second.page.get_by_test_id("stSidebar")).to_be_hidden()


def test_from_names_and_addresses_through_a_shops_orders_to_the_next_plan(visit, tmp_path):
    names = [f"{first} {last}" for first in FIRST for last in LAST]
    mail = [name.lower().replace(" ", ".") + "@example.com" for name in names]
    rows = [
        f"{names[a]},{mail[a]},{names[b]},{mail[b]}"
        for a, b in nx.connected_caveman_graph(5, 8).edges
    ]
    (ties := tmp_path / "customers.csv").write_text("\n".join([TIES_HEADER, *rows]))
    visitor = visit("network?k=4&unknown-product=true&keep=50")
    visitor.upload(ties)
    visitor.sees("40 people")
    visitor.settle().click("Yes, go on")
    visitor.sees("How far did")
    visitor.settle().fill("People it reached", 15)
    visitor.is_at("usual-reach")
    visitor.settle().go("Trade-off").click("Run this campaign")
    expect(visitor.page.locator(".contact small").first).to_contain_text("@example.com")
    seeds = listed(is_kept(visitor)).all_inner_texts()
    assert list(pd.read_csv(visitor.download("List")).address) == [
        mail[names.index(s)] for s in seeds
    ]

    others = [address for name, address in zip(names, mail, strict=True) if name not in seeds]
    statuses = ["paid"] * 5 + ["refunded", "pending", "paid"]
    orders = [f"#{1001 + n},{others[n].upper()},{s},no,19.00" for n, s in enumerate(statuses)]
    (export := tmp_path / "orders.csv").write_text("\n".join([ORDERS_HEADER, *orders]))
    attach(visitor, export)
    visitor.sees("6 of these 8 people")
    visitor.sees("“pending” in “Financial Status”")
    visitor.settle().choose("Role of column 2", "Ignored")
    visitor.sees("8 of these 8 people")
    visitor.settle().choose("Role of column 2", "Who adopted")
    visitor.click("Add 6 people")
    visitor.click("Record 6 people")
    expect(visitor.finding).to_contain_text(
        re.compile(r"reached 10 people: \w+ the first forecast")
    )
    is_kept(visitor).click("Undo")
    expect(listed(visitor)).to_have_text(seeds)
    is_kept(visitor).click("Record 6 people")
    visitor.sees("One campaign is a noisy guide")
    (saved := tmp_path / "done.campaign").write_bytes(
        is_kept(visitor).download("Save").read_bytes()
    )

    visitor.forget()
    colleague = visit("campaign")
    colleague.upload(saved)
    colleague.click("Plan the next one")
    colleague.is_at(r"trade_off\?tasks=audience&usual-reach=[\d.]+&graph=upload")
    expect(colleague.finding).to_contain_text("a stated strength")
    assert set(pd.read_csv(colleague.take("The plan")).address.dropna()) <= set(mail)


def test_a_campaign_under_a_built_ins_former_title_finds_it(visit, tmp_path):
    network = replace(load_network("community"), title="Eight communities")
    problem = CascadeProblem(network, Settings(tasks="audience", train_tasks=2))
    train(problem, "gt", 2, 2).start(0).save(path := tmp_path / "old.campaign")
    visitor = visit("campaign?graph=karate")
    visitor.upload(path)
    visitor.click("Use this network on the other pages")
    visitor.is_at(r"/campaign$")
    expect(visitor.settle().go("Network").page.locator("h1")).to_have_text("Eight audiences")
