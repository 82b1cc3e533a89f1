import socket
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from tests.lacking import lacking

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
# Hypothesis also draws constants from whatever modules are loaded, which test order would change.
providers._get_local_constants = lambda: providers._local_constants

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def pytest_make_parametrize_id(val):
    """Archives hold the time they were made, and every worker must see the same test names."""
    return "bytes" if isinstance(val, bytes) else None


def pytest_itemcollected(item):
    is_smoke = item.get_closest_marker("smoke")
    if "browser" in getattr(item, "fixturenames", ()) and not is_smoke:
        item.add_marker("long")
    if is_smoke or item.get_closest_marker("long"):
        item.add_marker("slow")


@pytest.fixture(scope="session")
def public_graph():
    """Gives the path of one of other people's graphs, which are kept beside the checkout."""

    def path_of(name):
        path = ROOT.parent / "shared" / "graphs" / name
        if not path.exists():
            lacking(f"{name} is other people's data, and is not in ../shared/graphs")
        return path

    return path_of


@pytest.fixture(scope="session")
def refusing_port():
    """A loopback port that we hold and do not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.fixture(scope="session")
def mirror():
    """A loopback server. Given some bytes, it gives the URL at which it serves them."""
    files = {}

    def serve(content):
        files[path := f"/{len(files)}"] = content
        return f"http://127.0.0.1:{server.server_port}{path}"

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in files else 404)
            self.end_headers()
            self.wfile.write(files.get(self.path, b""))

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield serve
        server.shutdown()
