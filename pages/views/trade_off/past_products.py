"""The view that shows how many training tasks are enough."""

from dataclasses import replace

import streamlit as st

from asm_core.figures.charts.generalisation import gap_chart
from asm_core.figures.style import AXIS_TITLES
from asm_core.results.spreadsheet import to_csv
from asm_core.runs.past_products import sizes_to_try
from pages.background import requests, results
from pages.background.slots import Kind
from pages.setup.parameters import MOST_TASKS
from pages.views.trade_off import downloads
from pages.widgets.display import chart, finding

_FEWEST_PRODUCTS = 64  # the smallest pool of tasks, where they are generated


def show(page: downloads.Page) -> None:
    """Chart GT's value on its training tasks and on held-out tasks, by number of training tasks."""
    visit = page.visit
    settings, own_count, k = visit.settings, visit.problem.train_count, visit.setup.k
    pool = min(max(2 * own_count, _FEWEST_PRODUCTS), MOST_TASKS)
    settings = replace(settings, train_tasks=pool, test_on_training=True)
    if settings.tasks == "columns":
        columns = dict.fromkeys([*settings.train_columns, *settings.test_columns])
        settings = replace(settings, train_columns=tuple(columns))
    problem = visit.problem.with_products(settings)
    sizes = sizes_to_try(problem.train_count, own_count)
    if not sizes:
        st.info("This chart needs two products: one to learn from, and one to keep unseen.")
        return
    request = requests.over_past_products(visit, sizes)
    result = results.obtain(Kind.PAST_PRODUCTS, request, problem)
    if not result:
        return
    table = result.table
    finding(result.sentence, problem.basis)
    title = AXIS_TITLES[result.measure]
    figure = gap_chart(sizes, [*table.seen], [*table.unseen], title, own_count, "yours")
    chart(figure, "past-products", leave=360)
    st.caption(
        f"The list is all {k} seeds chosen in advance (GT), which is the part of a plan that past "
        f"products decide. Lists are chosen from some of {problem.train_count} products, in turn, "
        "and tried on those and on the rest. The shaded gap is how much a list flatters itself."
    )
    downloads.offer_files(page, {"Table (CSV)": ("past-products.csv", to_csv(table))})
