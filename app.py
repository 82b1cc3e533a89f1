"""The dashboard: streamlit run app.py"""

from pages.shared.frame import run_dashboard

run_dashboard()
