"""The sidebar, which holds the set-up's controls."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from asm_core.cascades.basis import lacks_strength
from asm_core.cascades.strength import AUTO_SEEDS, auto_reach
from asm_core.cascades.tasks import task_counts
from asm_core.datasets.builtin import BUILT_INS
from asm_core.figures.style import TASK_NAMES
from asm_core.results.wording import count
from asm_core.settings import AUTO, MODELS_WITH_DIFFERENCE
from pages.frame import own_people
from pages.setup import own_campaign, state, uploads
from pages.setup.campaign_network import is_same, switch_to_network_of
from pages.setup.parameters import UPLOAD
from pages.setup.validation import task_models
from pages.setup.visit import Visit
from pages.widgets import controls
from pages.widgets.display import literal

# The standard probability models. Each fixes its own scale, and its one control is always shown.
_CLASSIC_MODELS = ("weighted", "uniform")
_CHANCES = {
    "paper": {"p_high": "Chance on a strong tie", "p_low": "Chance on a weak tie"},
    "uniform": {"p": "Chance on every tie"},
}
_SEEDS = "People who get each product free."
_TASK_COUNT = "The task count: past products are the training tasks, and new ones the test tasks."
_WEIGHTED = (
    "In the weighted cascade, a tie's chance is 1 ÷ the number of ties into the person that it "
    "reaches. At 0% every product is that classic model."
)


def show_sidebar(visit: Visit, has_own_l: bool, on_upload: Callable[[], None]) -> None:
    """Draw the set-up's controls. The slider for l is left out on a page that `has_own_l`.

    `on_upload` is called when the visitor asks to upload a network.
    """
    setup = visit.setup
    _network_picker(visit, on_upload)
    most = visit.network.node_count
    controls.number(setup, "k", "Seeds in all (k)", most, least=len(visit.initial), help=_SEEDS)
    with st.container():  # so that the controls below keep their places from page to page
        if visit.initial and not has_own_l:
            own_people.show_summary(visit)
        elif not has_own_l:
            controls.slider(
                "l",
                setup.l,
                "Your seeds in advance (l)",
                (0, setup.k),
                help="These are chosen from past products, and the rest for the product at hand. "
                "Fewer in advance means more personalization. Trade-off compares your number with "
                "the advised one.",
            )
    _products(visit)
    _strength(visit)
    with st.expander("More settings"):
        _goal(visit)
        _advanced(visit)


def _network_picker(visit: Visit, on_upload: Callable[[], None]) -> None:
    """Draw the list of networks: the built-in ones, the visitor's file and their campaign's."""
    wanted, held = state.wanted(), uploads.available_graph_file()
    options = {name: built_in.title for name, built_in in BUILT_INS.items()}
    if wanted.graph == UPLOAD:
        options[UPLOAD] = uploads.name_in(wanted.file) or "Your file"
    elif held:
        options[UPLOAD] = held.name
    own = own_campaign.current()
    if own and not is_same(own.campaign.network, visit.network):
        options["campaign"] = "Your campaign's network"
    options["new"] = "Upload your own…"

    def pick(graph: str) -> None:
        if graph == "new":
            on_upload()
        elif own and graph == "campaign":
            switch_to_network_of(own.campaign.record.setup)
        elif graph == UPLOAD and held:
            state.change_network(UPLOAD, file=held.tag, read=held.notes)
        else:
            state.change_network(graph)

    controls.select("graph", wanted.graph, "Network", options, on_change=pick)


def _products(visit: Visit) -> None:
    """Draw the controls for the task model, and for the training and test tasks."""
    setup, settings, columns = visit.setup, visit.settings, list(visit.network.columns)
    options = {name: TASK_NAMES[name] for name in task_models(visit.network)}
    if unit := visit.network.origin.unit:
        options |= {"columns": f"One for each {unit}", "varied": f"Varied around one {unit}"}

    def choose(model: str) -> None:
        has_strength = model in _CLASSIC_MODELS or not lacks_strength(visit.network, model)
        (state.name_strength if has_strength else state.change)(tasks=model)

    controls.select("tasks", settings.tasks, "Products", options, on_change=choose)
    if settings.tasks in _CLASSIC_MODELS:
        _model_settings(visit)
    if settings.tasks == "columns":
        past_count, new_count = task_counts(visit.network, settings)
        label = f"{past_count:,} past and {new_count:,} new products"
        if settings.test_on_training or set(settings.train_columns) & set(settings.test_columns):
            label = f"{past_count:,} past, and {new_count:,} tested on"
        if visit.network.back_test and settings.train_columns == settings.test_columns:
            label = f"{past_count:,} products, each split by date"
        with st.popover(label, width="stretch"):
            if visit.network.back_test:
                st.write(
                    "Plans learn from each product's earlier rows, and are tested on the rest."
                )
            controls.several("train_columns", settings.train_columns, "Past products", columns)
            if not settings.test_on_training:
                controls.several("test_columns", settings.test_columns, "New products", columns)
        st.caption(_TASK_COUNT)
        return
    if settings.tasks == "varied" and len(columns) > 1:
        controls.select(
            "varied",
            settings.train_columns[0],
            "Vary around",
            dict(zip(columns, columns, strict=True)),
            on_change=lambda column: state.change(train_columns=(column,)),
        )
    past, new = st.columns(2)
    with past:
        controls.number(setup, "train_tasks", "Past products")
    with new:
        controls.number(setup, "test_tasks", "New products", disabled=setup.test_on_training)
    st.caption(_TASK_COUNT)


def _model_settings(visit: Visit) -> None:
    """Draw the controls for the chosen task model's parameters."""
    setup, model = visit.setup, visit.settings.tasks
    if model in MODELS_WITH_DIFFERENCE:
        controls.slider(
            "difference",
            setup.difference,
            "How much products differ",
            (0.0, 1.0),
            step=0.05,
            format="percent",
            help=_WEIGHTED if model == "weighted" else None,
        )

    def set_chance(name: str, chance: float) -> None:
        state.name_strength(**{name: chance})

    for name, label in _CHANCES.get(model, {}).items():
        controls.number(setup, name, label, on_change=partial(set_chance, name), step=0.01)
    if model in (*_CHANCES, *_CLASSIC_MODELS) and setup.usual_reach:
        st.caption("The chances are then scaled to match the strength.")


def _strength(visit: Visit) -> None:
    """Draw the controls that calibrate the probabilities to a past campaign or the graph's size."""
    setup, reach = visit.setup, visit.setup.usual_reach
    is_lacking = lacks_strength(visit.network, visit.settings.tasks)
    label = "assumed" if is_lacking or reach else "the file's"
    if reach and reach != AUTO:
        label = f"{count(setup.usual_seeds, 'seed')} reached {reach:,g}"
    with st.popover(f"Strength: {label}", width="stretch", key="strength-popover"):
        st.write("How far did a past campaign spread? Every product is scaled to match.")
        controls.number(setup, "usual_seeds", "Its seeds", visit.network.node_count)
        controls.number(setup, "usual_reach", "Its reach, seeds included", placeholder="Unknown")
        if reach and reach != AUTO:
            unknown = partial(state.change, usual_reach=AUTO if is_lacking else None)
            st.button("I do not know it", on_click=unknown)
            return
        controls.toggle(
            "auto-strength",
            reach == AUTO,
            "Or assume a strength that suits this network's size",
            lambda is_on: state.change(usual_reach=AUTO if is_on else None),
            help=f"The {AUTO_SEEDS} best connected then reach about "
            f"{auto_reach(visit.network.node_count):,} people on a past product.",
        )


def _goal(visit: Visit) -> None:
    """Draw the choice of objective, spread or profit, and for profit the values and costs."""
    setup = visit.setup
    controls.switch("objective", setup.objective, "Goal", {"spread": "Reach", "profit": "Profit"})
    if setup.objective != "profit":
        st.caption("Under profit each seed has a cost, so one more seed can hurt.")
        return
    controls.number(setup, "person_value", "Value of a person reached")
    controls.number(setup, "seed_cost", "Cost of a seed")
    costs = {"flat": "The same for everyone", "degree": "Grows with contacts"}
    controls.select("cost_model", setup.cost_model, "Who costs what", costs)
    if visit.costs:
        name = literal(uploads.name_in(setup.cost_file))
        st.caption(f"{len(visit.costs):,} people have their own cost, from {name}.")
        st.button("Drop these costs", on_click=partial(state.change, cost_file=""))
    else:
        offer = partial(uploads.offer_costs, network=visit.network)
        controls.file_drop("costs", "Or a file of person,cost rows", offer)


def _advanced(visit: Visit) -> None:
    """Draw the settings that few visitors change, such as precision and memory."""
    setup = visit.setup
    if visit.settings.tasks not in _CLASSIC_MODELS:
        _model_settings(visit)
    controls.number(setup, "rounds", "Simulated campaigns for each product")
    precisions = {"quick": "Quick", "standard": "Standard", "high": "High"}
    controls.select("precision", setup.precision, "Precision", precisions)
    controls.number(setup, "seed", "Random seed")
    allowed = visit.settings.memory_mb
    capped = f"; this server allows {allowed:,}" if allowed < setup.memory_mb else ""
    controls.number(setup, "memory_mb", f"Memory for samples (MB{capped})", step=100)
    controls.toggle("test_on_training", setup.test_on_training, "Test on the past products")
    controls.toggle(
        "every_l", setup.every_l, "Chart every number in advance (l), however many seeds"
    )
