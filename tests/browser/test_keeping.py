"""What the browser keeps comes back, and the page says no more about it than is true."""

import json
import re
import zipfile
from random import Random

import pytest
from playwright.sync_api import expect

from asm_core import load_campaign
from tests.browser.driver import Visitor
from tests.campaigns.tampering import VERSION_2, rewritten, with_value

MAY_CLEAR = "This browser may clear its copy"
LOSE_A_REPLY = """const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (bytes) {
    const isReply = new TextDecoder().decode(bytes).includes("clashes");
    if (isReply && !window.lost) window.lost = true; else send.call(this, bytes);
};"""
DAMAGE = """new Promise((done) => {
    const opening = indexedDB.open("seeds-in-advance", 1);
    opening.onsuccess = () => {
        const work = opening.result.transaction("files", "readwrite");
        work.objectStore("files").put(btoa("damaged"), "content:campaign");
        work.oncomplete = () => done(opening.result.close());
    };
})"""
PROMISES = """navigator.storage.persist = async () => (window.promised = Boolean(window.willing));
navigator.storage.persisted = async () => Boolean(window.promised);"""


@pytest.fixture(scope="module")
def own_context(browser):
    """For scripts that change how the browser behaves."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        context.add_init_script(PROMISES)
        yield context


@pytest.fixture
def with_campaign(own_context, address):
    visitor = Visitor(own_context.new_page(), address, "campaign").settle()
    visitor.upload(VERSION_2)
    visitor.sees(MAY_CLEAR)
    yield visitor
    visitor.page.close()
    cleaner = Visitor(own_context.new_page(), address, "_stcore/health")
    cleaner.forget()
    cleaner.page.close()
    assert visitor.faults == []


def test_a_file_of_30_mb_comes_back_whole(visit, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "large.zip", "w") as archive:
        archive.writestr(".padding", Random(0).randbytes(30_000_000))
        archive.writestr("ties.csv", "source,target,p\nann,bo,0.5\nbo,cy,0.5\n")
    visitor = visit("network")
    visitor.upload(path)
    visitor.sees("3 people")
    while "content:upload" not in visitor.stored():
        expect(visitor.page.get_by_text("could not be kept")).to_have_count(0)
        visitor.page.wait_for_timeout(500)
    visitor.settle().page.reload()
    visitor.sees("3 people")  # which the link's checksum allows only for the very same bytes
    expect(visitor.settle().page.get_by_text("This link needs")).to_have_count(0)


def test_a_lost_reply_is_asked_for_again(with_campaign):
    with_campaign.page.add_init_script(LOSE_A_REPLY)
    with_campaign.page.reload()
    with_campaign.sees("declined.")
    assert with_campaign.page.evaluate("window.lost")


def test_no_page_waits_for_a_silent_browser_for_ever(with_campaign):
    with_campaign.page.add_init_script("indexedDB.open = () => ({})")
    with_campaign.page.reload()
    with_campaign.sees("This browser did not answer")
    with_campaign.sees("Run a real campaign")


def test_it_is_called_kept_only_once_the_browser_has_promised(with_campaign):
    page = with_campaign.page
    expect(page.get_by_text("Kept in this browser")).to_have_count(0)
    page.add_init_script("window.willing = true")
    page.reload()
    with_campaign.sees(MAY_CLEAR)
    with_campaign.settle().click("Declined")
    with_campaign.sees("Kept in this browser")


def test_another_tab_forgets_it(with_campaign, own_context, address):
    other = Visitor(own_context.new_page(), address, "campaign")
    with other.opened("More"):
        other.click("Forget my data")
        other.click("Forget them")
    with_campaign.sees("The campaign is no longer in this browser")
    expect(with_campaign.page.get_by_text(MAY_CLEAR)).to_have_count(0)
    other.page.close()


def test_a_clashing_tab_leaves_the_others_report_alone(with_campaign, own_context, address):
    other = Visitor(own_context.new_page(), address, "campaign").settle()
    with_campaign.paste("B")
    other.sees("Another tab has changed")
    other.paste("C\nD")
    other.sees("Record 2 people")
    other.click("Use the other tab's")
    other.sees("Record 1 person")
    with_campaign.paste("C")
    other.click("Keep this one")
    other.sees(MAY_CLEAR)
    with_campaign.click("Use the other tab's")
    with_campaign.sees("Record 1 person")
    other.page.close()


def test_a_campaign_that_does_not_open_is_not_replaced_unasked(with_campaign):
    visitor = with_campaign
    visitor.page.evaluate(DAMAGE)
    visitor.page.reload()
    visitor.sees("The campaign in this browser was not opened")
    visitor.upload(VERSION_2)
    visitor.sees("ready to replace the one that was not opened")
    visitor.page.reload()
    assert visitor.download("Save to a file").read_bytes() == b"damaged"
    visitor.upload(VERSION_2)
    visitor.click("Replace it")
    visitor.sees(MAY_CLEAR)


def test_each_launch_prompts_for_a_saved_file_until_there_is_one(with_campaign):
    visitor, prompt = with_campaign, with_campaign.page.get_by_text("Save this launch")
    expect(prompt).to_have_count(0)
    visitor.settle().click("Record that only the seeds adopted")
    expect(prompt).to_be_visible()
    visitor.settle().page.reload()
    expect(prompt).to_be_visible()
    assert load_campaign(visitor.settle().download("Save to a file")).reach == 6
    expect(prompt).to_have_count(0)
    visitor.sees(MAY_CLEAR)
    visitor.settle().page.reload()
    visitor.sees(MAY_CLEAR)
    expect(prompt).to_have_count(0)


def test_half_a_surrogate_pair_is_shown_as_its_escape_and_saved_as_it_was(visit, tmp_path):
    def spoilt(content):
        return json.dumps({k: [f"{t}\udcff" for t in v] for k, v in json.loads(content).items()})

    (path := tmp_path / "odd.campaign").write_bytes(rewritten("people.json", spoilt, VERSION_2))
    for place in (["network", "title"], ["product", "name"], ["product", "basis"]):
        path.write_bytes(with_value("campaign.json", place, "x\ud800", path))
    path.write_bytes(with_value("history.json", ["entries", 0, "date"], "\ud800", path))
    visitor = visit("campaign")
    visitor.upload(path)
    expect(visitor.page.locator(".contact b")).to_have_text(["M\\udcff", "A\\udcff"])
    assert "M\\udcff" in visitor.settle().download("List").read_text(encoding="utf-8")
    assert load_campaign(visitor.download("Save")).next_seeds() == ["M\udcff", "A\udcff"]
    visitor.settle().click("Use this network")
    visitor.is_at(re.escape("graph=upload"))
    visitor.settle().go("Network").sees("12 people")
