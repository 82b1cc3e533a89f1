"""The map of a large network, as a visitor meets it on each page."""

from itertools import combinations

import networkx as nx
from playwright.sync_api import expect

from tests.sentences import numbers_in

LINK = "k=12&l=6&train-tasks=3&test-tasks=3&rounds=8&precision=quick"
SIDES = ("left", "right"), ("top", "bottom")


def tip_at(page, disc):
    box = disc.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    tip = page.locator(".tip").filter(visible=True)
    expect(tip).to_have_count(1)
    return tip.inner_text()


def reached_by_disc(page, picture):
    return [numbers_in(tip_at(page, disc))[-1] for disc in picture.locator(".disc").all()]


def test_each_page_draws_the_map_and_pointing_tells_a_communitys_facts(visit, tmp_path):
    graph = nx.random_partition_graph([400, 250, 150], 0.04, 0.0005, seed=1)
    names = {node: f"<i>{node}" for node in graph}
    nx.write_edgelist(nx.relabel_nodes(graph, names), path := tmp_path / "ties.txt", data=False)
    visitor = visit(f"network?{LINK}")
    page = visitor.page
    visitor.upload(path)
    visitor.click("Skip")
    visitor.sees("3 communities")
    hub = max(range(400), key=graph.degree)
    tip = tip_at(visitor.settle().page, page.locator(".disc").first)
    assert "400 people" in tip and f"<i>{hub}" in tip and "reached" not in tip

    visitor.go("Overview").has_the_whole_overview()
    figure = visitor.settle().page.locator(".instrument figure").first
    expect(figure.locator(".disc.suited")).to_have_count(1)
    (total,) = numbers_in(figure.locator(".score b").inner_text())
    assert sum(reached_by_disc(page, figure)) == total
    seeds = figure.locator("path.seed").evaluate_all(
        "(all) => all.map((s) => s.getBoundingClientRect())"
    )
    assert len(seeds) == 12
    for one, other in combinations(seeds, 2):
        across, down = (abs(one[a] + one[b] - other[a] - other[b]) / 2 for a, b in SIDES)
        assert max(across, down) > 0.7 * min(one["width"], other["width"])

    visitor.go("Step through").click("A race", "radio")
    expect(page.locator(".race .lane .map")).to_have_count(3)
    visitor.settle().click("Last step")
    lane = page.locator(".race .lane").first
    assert sum(reached_by_disc(page, lane)) == int(lane.locator(".total b").inner_text())

    visitor.go("Trade-off").click("Run this campaign")
    visitor.click("Rehearse")
    visitor.sees("their contacts")
    expect(page.locator(".disc")).to_have_count(3)
    visitor.settle().page.locator(".map .dot[role]").last.click(force=True)
    visitor.sees("Record 1 person")


def test_the_examples_clusters_are_named_on_the_front_page_and_in_the_race(visit):
    page = visit().page
    figure = page.locator(".instrument figure").first
    expect(figure.locator("text.audience")).to_have_count(8)
    title = figure.locator("figcaption").inner_text()
    suited = figure.locator("text.audience.suited").all_text_contents()
    assert len(suited) == 3 and all(name in title for name in suited)
    expect(visit("step_through?play=race").page.locator(".race text.audience")).to_have_count(24)
