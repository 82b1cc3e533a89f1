"""The browser code that plays replays, in the dashboard and in a saved report alike."""

from pathlib import Path


def _joined(suffix: str, *names: str) -> str:
    folder = Path(__file__).parent / "web"
    return "\n".join((folder / f"{name}{suffix}").read_text(encoding="utf-8") for name in names)


SCRIPT = _joined(".js", "dom", "map", "graph", "panels", "belief", "player", "board")
STYLE = _joined(".css", "player", "map")
INSTRUMENT_SCRIPT = _joined(".js", "dom", "map", "graph", "curve_chart", "instrument")
INSTRUMENT_STYLE = _joined(".css", "player", "map", "instrument")
