"""The wait that a visitor feels, timed in Chromium. The browser shares the server's cores."""

from collections.abc import Callable
from functools import partial
from statistics import median
from urllib.parse import urlencode

from asm_core import CascadeProblem, Settings, train
from asm_core.figures.browser.scene import touched_view
from benchmarks.common import GRAPHS, nethept, timed
from benchmarks.social import CASES
from pages.setup.uploads import File
from tests.browser.driver import Visitor, chromium, chromium_path, dashboard

# Resolves with the milliseconds from a click to the first paint after the shown thing changes.
_UNTIL_CHANGED = """async (button, shown) => {
    const read = new Function(`return ${shown}`);
    const frame = () => new Promise(requestAnimationFrame);
    const [before, started] = [read(), performance.now()];
    button.click();
    while (!read() || read() === before) {
        if (performance.now() - started > 60000) throw new Error("nothing changed");
        await frame();
    }
    await frame();
    await frame();
    return performance.now() - started;
}"""
_INSTRUMENT = (
    "[...document.querySelectorAll('[class*=st-key-instrument] *')].find(e => e.shadowRoot)"
    "?.shadowRoot"
)
CHART = f"{_INSTRUMENT}?.querySelector('.curve')?.dataset.values"
HEADLINE = f"{_INSTRUMENT}.querySelector('.finding').textContent"
_PLAYER = "[...document.querySelectorAll('.st-key-player *')].find(e => e.shadowRoot).shadowRoot"
STEP = f"{_PLAYER}.querySelector('.player').dataset.cursor"
SAYING = f"{_PLAYER}.querySelector('.code').textContent"


def waits(visitor: Visitor, button: str, shown: str, times: int) -> list[float]:
    """Click a button several times, and return the milliseconds until `shown` changed each time.

    `button` is a selector, and `shown` is a JavaScript expression.
    """
    found = []
    for _ in range(times):
        found.append(visitor.page.locator(button).first.evaluate(_UNTIL_CHANGED, shown))
        visitor.settle().page.wait_for_timeout(300)
    return found


def moved(visitor: Visitor, l: int) -> float:
    """Move the Overview's slider to `l`, and return the milliseconds until the headline changes."""
    move = f"""(slider) => ({_UNTIL_CHANGED})({{ click() {{
        slider.value = {l};
        for (const name of ["input", "change"]) slider.dispatchEvent(new Event(name));
    }} }}, `{HEADLINE}`)"""
    return visitor.settle().page.locator(".instrument input").evaluate(move)


def dropped(visitor: Visitor) -> float:
    """Click a square on the Overview, and return the milliseconds until the headline changes."""
    click = f"""(square) => ({_UNTIL_CHANGED})({{ click() {{
        const {{ x, y, width, height }} = square.getBoundingClientRect();
        const at = {{ clientX: x + width / 2, clientY: y + height / 2 }};
        square.closest("svg").dispatchEvent(new PointerEvent("pointerup", at));
    }} }}, `{HEADLINE}`)"""
    visitor.has_the_whole_overview().page.wait_for_timeout(300)
    return visitor.page.locator(".instrument .seed.initial").first.evaluate(click)


def report(what: str, milliseconds: list[float]) -> None:
    print(f"  {what}: {median(milliseconds):,.0f} ms, at worst {max(milliseconds):,.0f}")


def measure(visit: Callable[[str], Visitor]) -> None:
    """Print the waits after common edits on the Overview and Step through pages."""
    more_seeds, forward = "[data-testid=stNumberInputStepUp]", "button[title=Forward]"
    overview = visit("?k=3")
    overview.curves()
    report("k changed, to a new chart", waits(overview, more_seeds, CHART, 5))
    report("l moved, to new pictures", [moved(overview, l) for l in (0, 8, 1, 7, 2, 6)])
    overview.has_the_whole_overview()
    report("a person dropped, to a new headline", [dropped(overview) for _ in range(5)])
    overview.click("Let TGP choose")
    stepping = visit("step_through?k=4")
    report("k changed, to a new replay", waits(stepping, more_seeds, SAYING, 4))
    report("a step", waits(stepping, forward, STEP, 10))

    overview.choose("Network", "NetHEPT")
    seconds, _ = timed(lambda: overview.page.wait_for_function(f"parseFloat({CHART}) > 100"))
    report("NetHEPT picked, to a first curve", [1000 * seconds])
    overview.has_the_whole_overview()
    seconds, _ = timed(lambda: _first_curve(overview, "The paper's set-up"))
    report("the paper's set-up, to a first curve", [1000 * seconds])
    more, _ = timed(lambda: overview.page.locator(".instrument .disc").first.wait_for())
    print(f"  its pictures, after {(seconds + more) / seconds:.1f} times as long")
    report("k changed beside that run", waits(stepping, more_seeds, SAYING, 3))
    overview.has_the_whole_overview()
    report("l moved on its maps", [moved(overview, l) for l in (0, 20, 5, 15, 0, 18)])
    overview.page.close()
    race = visit("step_through?graph=nethept&k=20&l=10&play=race")
    race.click("First step")
    report("a step of a race on NetHEPT", waits(race, forward, STEP, 10))


def measure_uploads(visit: Callable[[str], Visitor]) -> None:
    """Print the waits for a first picture of each uploaded graph.

    Each visit has its own random seed, so that the server has no result cached for it.
    """
    for seed, (name, (file, directed, settings)) in enumerate(CASES.items()):
        link = {"graph": "upload", "file": File(file, (GRAPHS / file).read_bytes()).tag}
        link |= {"tasks": settings.get("tasks", "paper")}
        link |= {"read": "directed:false"} if directed is False else {}
        for page in ("Overview", "Step through"):
            visitor = visit(
                f"network?{urlencode(link | {'seed': 2 * seed + (page == 'Overview')})}"
            )
            visitor.upload(GRAPHS / file)
            visitor.sees("How the file was understood")
            visitor.settle().page.wait_for_timeout(1000)
            visitor.click(page, "link")
            seconds, _ = timed(partial(_appears, visitor, page))
            print(f"  {name}, from the Network page to a first picture on {page}: {seconds:.1f} s")
            if page == "Overview":
                visitor.has_the_whole_overview()
                visitor.click("Step through", "link")
                seconds, _ = timed(partial(_appears, visitor, "Step through"))
                print(f"  {name}, from that chart to a replay: {seconds:.1f} s")
            visitor.settle().page.close()


def _appears(visitor: Visitor, page: str) -> None:
    heading = {"Overview": "How many seeds", "Step through": "One campaign"}[page]
    visitor.page.locator("h1", has_text=heading).wait_for()
    visitor.page.locator(".instrument, .player").first.wait_for()


def _first_curve(visitor: Visitor, scenario: str) -> None:
    visitor.click(scenario)
    visitor.page.wait_for_function(f"parseFloat({CHART}) > 200")


def measure_layout() -> None:
    problem = CascadeProblem(nethept(), Settings(train_tasks=5))
    picks = train(problem, "tgp", 30, 10).run().picks
    seconds = [timed(lambda: touched_view(problem.network, picks))[0] for _ in range(3)]
    report("laying out a replay's cascades on NetHEPT, k = 30", [1000 * each for each in seconds])


def main() -> None:
    measure_layout()
    if not chromium_path():
        print("Not measured: no Chromium on PATH or in CHROMIUM.")
        return
    with chromium() as browser, dashboard(ASM_DATA_DIR=str(GRAPHS.resolve())) as address:
        context = browser.new_context(viewport={"width": 1280, "height": 720})
        for part in (measure_uploads, measure):
            part(lambda path: Visitor(context.new_page(), address, path).settle())
        context.close()
