"""The browser code that plays replays, in the dashboard and in a saved report alike."""

from pathlib import Path

_WEB = Path(__file__).parent / "web"
SCRIPT = "\n".join(
    (_WEB / f"{name}.js").read_text(encoding="utf-8")
    for name in ("dom", "graph", "panels", "belief", "player", "board")
)
STYLE = (_WEB / "player.css").read_text(encoding="utf-8")
