"""What a session does with the visitor's campaign, and what it asks their browser to keep."""

import json
from functools import partial

import pytest

from asm_core import InputError, load_campaign
from pages.setup import browser_store, own_campaign
from pages.setup.own_campaign import Draft
from pages.setup.uploads import File
from pages.views.campaign import review
from tests.campaigns.tampering import VERSION_1, VERSION_2


@pytest.fixture
def reload(session, replies):
    def reload():
        session.clear()
        return restored(replies)

    return reload


@pytest.fixture
def own(replies):
    own_campaign.offer(load_campaign(VERSION_2))
    opened = restored(replies)
    opened.redraft([3], ["Nobody"])
    replies.reply()
    return opened


def restored(replies):
    own_campaign.restore()
    replies.reply()
    own_campaign.restore()
    return own_campaign.current()


def failing(error):
    def fail(_):
        raise error

    return fail


def test_a_reload_brings_back_the_campaign_and_its_unfinished_report(own, reload):
    assert own_campaign.is_kept()
    again = reload()
    assert (again.campaign.history, again.draft) == (own.campaign.history, Draft([3], ["Nobody"]))


def test_a_reload_remembers_how_a_report_was_read(own, replies, reload):
    export = File("shop.csv", b"who,state\nC,went\nD,stayed\n")
    review.offer(own, export, people="who", adopted="state", yes=["went"])
    review.add_to_form(own)
    replies.reply()
    review.offer(again := reload(), File("more.csv", b"state,who\nwent,E\nstayed,C\n"))
    assert (again.pending.report.people, again.pending.report.doubts) == (["E"], ())


def test_it_is_not_called_kept_until_the_browser_says_so(own, replies):
    own.redraft([], [])
    assert not own_campaign.is_kept()
    replies.reply(failed=True)
    assert not own_campaign.is_kept() and own_campaign.trouble()


def test_an_offer_waits_for_the_visitors_word_if_it_would_lose_entries(own, replies):
    own_campaign.offer(load_campaign(VERSION_1))
    own_campaign.restore()
    assert own_campaign.current() is own and replies.puts == {}
    own_campaign.adopt(own_campaign.offered())
    assert own_campaign.current() is not own and set(replies.puts) == {"campaign", "draft"}


@pytest.mark.parametrize(
    ("error", "cause"), [(InputError("It does not fit."), "not fit"), (MemoryError(), "memory")]
)
def test_what_could_not_be_opened_is_never_replaced(
    own, replies, reload, monkeypatch, error, cause
):
    with monkeypatch.context() as patch:
        patch.setattr(own_campaign, "load_campaign", failing(error))
        assert reload() is None
    assert own_campaign.unread().content == own.to_bytes() and cause in own_campaign.unread().cause
    own_campaign.offer(load_campaign(VERSION_1))
    own_campaign.restore()
    assert own_campaign.current() is None and replies.puts == {}
    assert not browser_store.is_waiting()

    own_campaign.close()  # "Try again"
    assert restored(replies).draft == own.draft and own_campaign.offered()


def test_a_damaged_report_is_not_replaced_either(own, replies, reload):
    replies.files["draft"] = replies.files["draft"][0], json.dumps({"other": 1}).encode()
    assert reload() is None and "report is damaged" in own_campaign.unread().cause
    own_campaign.adopt(load_campaign(VERSION_1))  # "Replace it"
    assert own_campaign.current() and not own_campaign.unread()


def test_each_write_is_guarded_by_both_the_campaign_and_the_report(own, replies):
    tags = {slot: label["tag"] for slot, (label, _) in replies.files.items()}
    own.redraft([4], [])
    own.do(own.campaign.rule_out, ["B"])
    assert [put["seen"] for put in replies.puts.values()] == [tags, tags]


def test_a_clash_lasts_until_the_visitor_chooses(own, replies, reload):
    own.redraft([4], [])
    replies.reply(clashes=["draft"])
    assert own_campaign.trouble() == "clash" and not own_campaign.is_kept()
    own.keep_instead()
    assert [put["seen"] for put in replies.puts.values()] == [{}, {}]
    replies.reply()
    assert own_campaign.is_kept() and reload().draft == Draft([4], [])


def test_a_campaign_too_large_to_keep_does_not_remove_another_tabs(own, replies, monkeypatch):
    monkeypatch.setattr(browser_store, "MOST_BYTES", 10)
    own.keep()
    assert own_campaign.trouble() == "too large" and replies.puts["campaign"]["seen"]


def test_a_second_click_records_nothing_and_a_late_one_says_why(own):
    entries, record = len(own.campaign.history), partial(own.do, own.campaign.observe, [])
    button, other_button = own.if_unchanged(record), own.if_unchanged(partial(own.undo, 0))
    button()
    button()
    assert (len(own.campaign.history), own.error) == (entries + 1, "")
    other_button()
    assert len(own.campaign.history) == entries + 1 and "had changed" in own.error


def test_a_file_saved_before_a_launch_does_not_count_for_it(own):
    before = own.campaign.record
    own.do(own.campaign.observe, [])
    own.mark_saved(before)
    assert own.needs_saving
    own.mark_saved(own.campaign.record)
    assert not own.needs_saving


def test_a_refused_entry_changes_nothing(own, replies):
    own.do(own.campaign.observe, ["Nobody"])
    assert "Nobody" in own.error and replies.puts == {}


@pytest.mark.parametrize(("failed", "outcome"), [(False, "done"), (True, "failed")])
def test_forgetting_is_done_only_once_the_browser_confirms_it(own, replies, failed, outcome):
    browser_store.forget()
    own_campaign.forget()
    own.do(own.campaign.observe, [])  # a click that was still on its way
    assert browser_store.forgetting() == "under way"
    replies.reply(failed=failed)
    assert browser_store.forgetting() == outcome and bool(replies.files) == failed
