"""The layout shared by all pages: navigation, the set-up's controls and warnings about the URL."""

from pathlib import Path

import streamlit as st

from asm_core.cascades.setting_notes import better_settings
from asm_core.datasets.builtin import BUILT_INS
from asm_core.datasets.downloads import Download
from asm_core.errors import InputError
from asm_core.figures.charts.plans import PLAN_STYLE
from asm_core.paths import DASHBOARD
from asm_core.runs.compiling import PREPARATION
from pages.background import results, waiting
from pages.background.slots import Kind
from pages.frame.sidebar import show_sidebar
from pages.server import memory
from pages.setup import browser_store, inbox, own_campaign, state, uploads
from pages.setup.parameters import UPLOAD
from pages.setup.visit import Visit, begin_visit
from pages.widgets import controls, questions, warm_up
from pages.widgets.display import literal
from pages.widgets.doubts import ask_first_doubt

PAGES = {
    "overview": "Overview",
    "network": "Network",
    "step_through": "Step through",
    "trade_off": "Trade-off",
    "campaign": "Campaign",
    "learn": "Learn",
}
_WITHOUT_SET_UP = ("campaign", "learn")
_WITH_RESULTS = ("", "step_through", "trade_off")
_HERE = Path(__file__).parent


def run_dashboard() -> None:
    """Draw the shared layout, and then run the current page."""
    PREPARATION.start()
    page = _navigation()
    _finish_switching(page)
    st.set_page_config(
        page_title=f"{page.title} · Seeds in advance",
        page_icon=str(_HERE / "icon.svg"),
        layout="wide",
    )
    st.html(_HERE / "page.css")
    st.html(f"<style>{PLAN_STYLE}</style>")
    st.html(_HERE / "history.html", unsafe_allow_javascript=True)
    st.logo(_HERE / "logo.svg", icon_image=_HERE / "icon.svg", size="large")
    try:
        memory.limit_files()
    except InputError as error:
        st.error(literal(f"This server is set up wrongly. {error}"))
        return
    with inbox.uninterrupted():  # `browser_store.fetch` returns each file only once
        visit = st.session_state["visit"] = begin_visit()
        if page.url_path == "campaign":
            own_campaign.restore()
    with st.container(key="out-of-sight"):
        browser_store.exchange()
        waiting.keep_jobs_alive()
    if browser_store.forgetting() == "under way":
        st.caption("Removing your data from this browser…")
        return
    if browser_store.is_waiting() and page.url_path != "learn":
        st.caption("Looking for your files in this browser…")
        return
    # One container, however many notes, so that the page below keeps its place and its state.
    notes = st.container()
    if page.url_path not in _WITHOUT_SET_UP:
        with st.sidebar:
            show_sidebar(visit, page.url_path == "", _ask_for_a_file)
    with notes:
        _show_notes(visit, page.url_path)
    try:
        with notes:
            must_wait = _ask(visit, page.url_path)
            if page.url_path in _WITH_RESULTS and not (must_wait or visit.missing):
                _offer_a_better_strength(visit, page.url_path)
        if must_wait:
            st.title(page.title, anchor=False)
            st.caption("Its results follow once you have answered the question above.")
        else:
            page.run()
    except InputError as error:
        st.error(literal(error))


def current_visit() -> Visit:
    """Return this run's visit. Every page must start by calling it.

    A server that has not yet served app.py runs a deep link's page alone, with no visit. This then
    registers the pages and reruns, so that the run starts again from app.py.
    """
    if "visit" not in st.session_state:
        _navigation()
        st.rerun()
    visit: Visit = st.session_state["visit"]
    return visit


def link_to(page: str, label: str) -> None:
    st.page_link(_script(page), label=label)


def switch_to(page: str) -> None:
    """Change the page once the callbacks have run."""
    st.session_state["next-page"] = page


def _ask_for_a_file() -> None:
    state.want_upload(True)
    switch_to("network")


def _finish_switching(page: st.Page) -> None:
    """Go to the page that `switch_to` asked for, unless it is already the current one."""
    wanted = st.session_state.get("next-page")
    if wanted and wanted != (page.url_path or "overview"):
        st.switch_page(_script(wanted))
    st.session_state.pop("next-page", None)


def _script(page: str) -> Path:
    return DASHBOARD / "pages" / f"{page}.py"


def _navigation() -> st.Page:
    """Register the pages with Streamlit, and return the one that the visitor is on."""
    pages = [
        st.Page(_script(name), title=title, default=name == "overview")
        for name, title in PAGES.items()
    ]
    return st.navigation(pages, position="top")


def _show_notes(visit: Visit, page: str) -> None:
    """Warn of unresponsive browser storage, invalid URL parameters and missing files."""
    if browser_store.is_silent():
        st.warning("This browser did not answer, so any files in it are missing. Reload to retry.")
    if notes := state.link_notes():
        st.warning("  \n".join(map(literal, notes)))
    if page in _WITHOUT_SET_UP:
        return
    setup = state.wanted()
    if visit.missing:
        st.warning(literal(f"{visit.missing} Showing “{visit.network.title}” until it is here."))
        download = None if setup.graph == UPLOAD else BUILT_INS[setup.graph].download
        if download:
            _offer_download(download, page)
        elif page != "network":
            controls.file_drop("missing", "Upload it", uploads.offer_graph)
            if refusal := uploads.refusal():
                st.error(literal(refusal.cause))
    elif setup.objective == "profit" and setup.cost_file and not visit.costs:
        name = uploads.name_in(setup.cost_file)
        st.warning(literal(f"This link needs the cost file {name}. Upload it under More settings."))


def _ask(visit: Visit, page: str) -> bool:
    """Ask the next question about an upload, and return whether the page must wait for it.

    The question about a past campaign is left to the Network page, since it can go unanswered.
    """
    upload = uploads.upload()
    # The Network page asks these questions in its own way.
    if not upload or visit.setup.graph != UPLOAD or page == "network":
        return False
    must_wait = page not in _WITHOUT_SET_UP and questions.are_products_open(visit, upload)
    if upload.reading.doubts:
        ask_first_doubt(upload)
    elif must_wait:
        with st.container(border=True):
            questions.ask_products(upload)
    if must_wait or upload.reading.doubts:
        refusal = uploads.refusal()
        if refusal:
            st.error(literal(refusal.cause))
    return must_wait


def _offer_a_better_strength(visit: Visit, page: str) -> None:
    """Offer the network's starting settings if the assumed probabilities are implausible."""
    is_fixed = page == "trade_off" and visit.setup.chart == "paper"
    if is_fixed or not warm_up.is_solver_ready():
        return
    tasks = visit.problem.tasks
    if not tasks.implausibility:
        return
    with memory.for_one_product(visit.network, visit.settings):
        better = better_settings(visit.network, visit.settings, tasks)

    def accept() -> None:
        state.change(**better)
        _ask_for_results(page)

    if better:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"The assumed strength is {tasks.implausibility}.")
            st.button("Use one that suits this network", type="primary", on_click=accept)


def _ask_for_results(page: str) -> None:
    """Start this page's next run without a further click, however long it takes."""
    kind = {"k": Kind.OVER_K, "paper": Kind.PAPER}.get(state.wanted().chart, Kind.ADVICE)
    results.ask_for(kind if page == "trade_off" else Kind.OVERVIEW)


def _offer_download(download: Download, page: str) -> None:
    """Draw a button that downloads a built-in graph, and then starts this page's run."""
    failure = f"download-failure-{download.name}"

    def fetch() -> None:
        try:
            with st.spinner("Downloading"):
                download.fetch()
        except InputError as error:
            st.session_state[failure] = str(error)
        else:
            _ask_for_results(page)

    st.button(f"Download {download.name} (under 1 MB)", type="primary", on_click=fetch)
    if cause := st.session_state.get(failure):
        st.error("The download failed.")
        st.code(cause, language=None, wrap_lines=True)
