"""The dashboard's entry point. Start it with `streamlit run app.py`."""

from asm_core.cli import preloading

preloading.wait()

from pages.frame.navigation import run_dashboard  # noqa: E402

run_dashboard()
