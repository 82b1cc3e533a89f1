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


def pytest_make_parametrize_id(val):
    """Archives hold the time they were made, and every worker must see the same test names."""
    return "bytes" if isinstance(val, bytes) else None


def pytest_itemcollected(item):
    if "browser" in getattr(item, "fixturenames", ()):
        item.add_marker("slow")


@pytest.fixture(scope="session")
def shared():
    """The folder of public graphs and known answers, beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        lacking("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def refusing_port():
    """A loopback port that we hold and do not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.fixture(scope="session")
def mirror(shared):
    """A loopback server with NetHEPT at /good, a damaged copy at /altered, and /office."""
    content = (shared / "graphs" / "NetHEPT.txt").read_bytes()
    files = {"/good": content, "/altered": content + b"1 2 0.5"}
    files["/office"] = (shared / "graphs" / "office_contacts.dat.gz").read_bytes()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in files else 404)
            self.end_headers()
            self.wfile.write(files.get(self.path, b""))

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
