"""The whole dashboard under Streamlit's AppTest, with no browser."""

from urllib.parse import parse_qs

from streamlit.testing.v1 import AppTest

from pages.setup.parameters import from_url


def dashboard():
    """Beside app.py, AppTest would find the folder `pages` and run each page on its own."""
    from unittest.mock import patch

    from pages.frame.navigation import run_dashboard

    with patch("pages.setup.browser_store.is_waiting", lambda: False):  # nobody would answer
        run_dashboard()


def opened(page, query=""):
    """Runs the page once. Of a repeated parameter that takes one value, the last counts."""
    app = AppTest.from_function(dashboard, default_timeout=300)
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
