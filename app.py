"""The dashboard: streamlit run app.py"""

from pages.frame.navigation import run_dashboard

run_dashboard()
