"""The JavaScript and CSS bundles, shared by the dashboard and saved reports."""

import json
from pathlib import Path


def _joined(suffix: str, *names: str) -> str:
    folder = Path(__file__).parent / "web"
    return "\n".join((folder / f"{name}{suffix}").read_text(encoding="utf-8") for name in names)


_COMMON = ("dom", "map", "graph", "gif", "saving")
_PLAYER = ("panels", "belief", "presenting", "player")
_INSTRUMENT = ("curve_chart", "signing_up", "instrument")
SCRIPT = _joined(".js", *_COMMON, *_PLAYER, "board")
STYLE = _joined(".css", "player", "map", "alone")
INSTRUMENT_SCRIPT = _joined(".js", *_COMMON, *_INSTRUMENT)
INSTRUMENT_STYLE = _joined(".css", "player", "map", "instrument", "alone")
REPORT_SCRIPT = _joined(".js", *_COMMON, *_PLAYER, *_INSTRUMENT, "report")
REPORT_STYLE = _joined(".css", "player", "map", "instrument", "alone", "report")


def script_data(data: object) -> str:
    """Return JSON that is safe inside a script element: "<" is escaped, so no label closes it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
