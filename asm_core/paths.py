"""The folders of the dashboard and its data, in a checkout or an installed copy."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
DASHBOARD = _PACKAGE / "_dashboard" if (_PACKAGE / "_dashboard").is_dir() else _PACKAGE.parent
DATA = DASHBOARD / "data"
