"""Saved pictures, the replay on a stage, and the report with no server."""

import io

import numpy as np
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, load_network, train
from asm_core.cli import main
from asm_core.figures.browser.assets import SCRIPT

REACHED, TGP = (0, 158, 115), (31, 131, 201)
ENCODE = f"""async ([width, height, frames]) => {{
    {SCRIPT}
    const gif = new AnimatedGif(width, height);
    for (const frame of frames) gif.add({{ data: Uint8ClampedArray.from(frame) }}, 700);
    return [...new Uint8Array(await gif.toBlob().arrayBuffer())];
}}"""
ODD = ["</script><img src=x onerror=alert(1)>", "A & B <i>", "<!--", "Zoë\ufffe"]


def saved(visitor, kind, within=".player"):
    menu = visitor.page.locator(f"{within} details", has_text="Save")
    menu.locator("summary").click()
    with visitor.page.expect_download() as started:
        menu.get_by_role("button", name=kind).click()
    expect(visitor.page.locator(".slide")).to_have_count(0)
    return Image.open(started.value.path())


def pixels_of(colour, image):
    return int((abs(np.asarray(image.convert("RGB"), int) - colour).max(axis=2) <= 12).sum())


def test_pillow_reads_back_every_pixel_of_a_gif(visit):
    """Noise fills the table of codes several times over."""
    random = np.random.default_rng(0)
    frames = random.integers(4, size=(3, 120, 151, 4), dtype=np.uint8) * 85
    frames[1, :60], frames[2] = frames[0, :60], 170
    frames[..., 3] = 255
    page = visit("_stcore/health", settle=False).page
    encoded = page.evaluate(ENCODE, [151, 120, frames.reshape(3, -1).tolist()])
    gif = Image.open(io.BytesIO(bytes(encoded)))
    read = [np.asarray(frame.convert("RGBA")) for frame in ImageSequence.Iterator(gif)]
    assert np.array_equal(read, frames) and (gif.info["duration"], gif.info["loop"]) == (700, 0)


def test_a_replay_saves_the_step_shown_and_an_animation_of_all(visit):
    visitor = visit("step_through")
    first = saved(visitor, "PNG")
    visitor.page.get_by_role("slider", name="Step").fill("4")
    later = saved(visitor, "PNG")
    assert first.size == later.size == (2560, 1440)
    assert pixels_of(REACHED, later) > 5 * pixels_of(REACHED, first) > 0  # the legend has some
    assert saved(visitor, "GIF").n_frames == 3 + 1 + 6 + 1
    expect(visitor.page.locator(".where")).to_have_text("Seed 1 of 6")
    visitor.is_at("step=4")


def test_the_overview_saves_in_the_theme_shown_and_offers_the_report(visit):
    visitor = visit("?k=2&l=1&train-tasks=3&test-tasks=3&rounds=4").has_the_whole_overview()
    assert saved(visitor, "GIF").n_frames == 3
    assert "startReport(" in visitor.report().read_text("utf-8")
    visitor.page.emulate_media(color_scheme="dark")
    visitor.page.reload()
    picture = saved(visitor.has_the_whole_overview(), "PNG")
    assert max(picture.getpixel((2, 2))[:3]) < 40 and pixels_of(TGP, picture) > 5000


def test_keys_step_on_arrival_but_not_while_typing_and_the_replay_fills_the_screen(visit):
    visitor = visit("network").go("Step through")
    where, press = visitor.page.locator(".where"), visitor.page.keyboard.press
    expect(where).to_have_text("Training 1 of 3")
    for key, place in (("ArrowRight", 2), ("PageDown", 3), ("PageUp", 2), ("ArrowLeft", 1)):
        press(key)
        expect(where).to_have_text(f"Training {place} of 3")
    visitor.page.get_by_role("spinbutton", name="Seeds in all").press("ArrowRight")
    expect(where).to_have_text("Training 1 of 3")
    visitor.click("A race", "radio")
    expect(where).to_have_text("The product arrives")
    press("ArrowRight")
    expect(where).to_have_text("Seed 1 of 6")
    visitor.is_at("play=race")
    visitor.click("Full screen")
    basis = visitor.page.locator(".alone .caption").last
    expect(basis).to_contain_text("invented products")
    expect(basis).to_be_in_viewport(ratio=1)
    assert visitor.page.locator(".alone").bounding_box()["width"] == pytest.approx(1280)
    visitor.click("Full screen")
    expect(visitor.page.locator(".alone")).to_have_count(0)


def test_a_report_alone_moves_l_and_replays_and_keeps_names_as_text(visit, tmp_path):
    rows = [f"{hub},fan {at}.{n}" for at, hub in enumerate(ODD) for n in range(6 + at)]
    (graph := tmp_path / "ties.csv").write_text("\n".join(["source,target", *rows]), "utf-8")
    flags = ["--k=3", "--tasks=paper", "--p-high=0.9", "--test-tasks=3", "--rounds=8"]
    assert main(["report", str(graph), *flags, "--out", str(tmp_path / "report.html")]) == 0
    report = visit("report.html", at=tmp_path.as_uri(), settle=False)
    page, where = report.page, report.page.locator(".where")
    assert set(ODD) <= set(page.locator(".dot title").all_text_contents())
    for l in (0, 2, 1):
        page.get_by_role("slider", name="Seeds chosen in advance").fill(str(l))
        expect(page.locator(".instrument .finding")).to_contain_text(f"{l or 'none'} of 3")
        expect(where).to_have_text(f"Training 1 of {l}" if l else "The product arrives")
    report.click("A race")
    page.get_by_role("combobox", name="Seeds chosen in advance").select_option("2")
    expect(page.locator(".instrument .finding")).to_contain_text("2 of 3")
    report.click("Last step")
    expect(page.locator(".lane")).to_have_count(3)
    assert pixels_of(TGP, saved(report, "PNG", ".race")) > 5000
    for words in ("Two-phase Greedy Policy", "Randomized Meta-Greedy", "Greedy Train", "Tang"):
        report.sees(words)
    report.sees("holds people's names")


def test_a_notebooks_cell_plays_a_trace_within_its_frame(visit, tmp_path):
    problem = CascadeProblem(load_network("karate"), Settings(train_tasks=3, p_high=0.5))
    trace = train(problem, "tgp", 3, 1).run()
    (tmp_path / "cell.html").write_text(f'<meta charset="utf-8">{trace._repr_html_()}', "utf-8")
    cell = visit("cell.html", at=tmp_path.as_uri(), settle=False).page.frame_locator("iframe")
    cell.get_by_role("button", name="Last step").click()
    expect(cell.locator(".total b")).to_have_text(f"{trace.scores['spread']:.0f}")
    expect(cell.get_by_text("invented products")).to_be_in_viewport(ratio=1)
