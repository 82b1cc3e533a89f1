"""The whole dashboard under Streamlit's AppTest, with no browser."""

import json
import re
from base64 import b64decode
from html import unescape
from urllib.parse import parse_qs

import numpy as np
from streamlit.testing.v1 import AppTest

from asm_core import read_graph
from pages.setup.parameters import from_url
from pages.setup.uploads import File, Upload


def dashboard():
    """Beside app.py, AppTest would find the folder `pages` and run each page on its own."""
    from unittest.mock import patch

    from pages.frame.navigation import run_dashboard

    with patch("pages.setup.browser_store.is_waiting", lambda: False):  # nobody would answer
        run_dashboard()


def opened(page, query="", upload=None):
    """Runs the page once, on a built-in graph or on the bytes of an `upload`.

    Of a repeated parameter that takes one value, the last counts.
    """
    app = AppTest.from_function(dashboard, default_timeout=300)
    if upload:
        file = File("ties.csv", upload)
        app.session_state["upload"] = Upload(file, (), read_graph(upload, name=file.name))
        query += f"&graph=upload&file={file.tag}"
    app.session_state["setup"], app.session_state["link_notes"] = from_url(parse_qs(query))
    app.session_state["next-page"] = page
    return app.run()


def finished(app):
    while app.get("progress"):
        app.run()
    assert not app.exception and not app.error, (app.exception, app.error)
    return app


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click()
    return finished(app.run())


def finding(app):
    """The page's main sentence, with the small print on its basis."""
    return next(text_of(body) for body in html_of(app) if 'class="finding"' in body)


def html_of(app):
    return [each.proto.body for each in app.get("html")]


def text_of(markup):
    return unescape(re.sub(r"<[^>]*>", "", markup))


def said(app):
    """All the page's plain text, without the escapes that keep users' text out of Markdown."""
    kinds = ("title", "markdown", "caption", "info", "warning", "error")
    texts = [each.value for kind in kinds for each in getattr(app, kind)]
    return re.sub(r"\\|\u2060", "", " ".join([*texts, *map(text_of, html_of(app))]))


def instrument(app):
    """The data that the Overview gives the browser to draw."""
    pictures = (json.loads(each.proto.json or "{}") for each in app.get("bidi_component"))
    return next(each for each in pictures if "headlines" in each)


def curves(app, chart=0):
    """A chart's lines, by name, without the plan's star."""
    lines = json.loads(app.get("plotly_chart")[chart].proto.spec)["data"]
    shown = [line for line in lines if line.get("showlegend", True)]
    return {line["name"]: _values(line["y"]) for line in shown if "The plan" not in line["name"]}


def _values(array):
    if isinstance(array, dict):  # as Plotly packs NumPy's arrays
        return np.frombuffer(b64decode(array["bdata"]), array["dtype"]).tolist()
    return array
