from dataclasses import replace
from hashlib import sha256

import pytest

from asm_core import InputError, load_network
from asm_core.datasets.downloads import NETHEPT

CONTENT = b"1 2\n2 3\n"
SMALL = replace(NETHEPT, sha256=sha256(CONTENT).hexdigest())


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.delenv("ASM_DATA_DIR", raising=False)


def test_it_is_found_in_the_data_folder(monkeypatch, public_graph):
    monkeypatch.setenv("ASM_DATA_DIR", str(public_graph("NetHEPT.txt").parent))
    network = load_network("nethept")
    assert (network.node_count, network.arc_count) == (15_233, 62_752)


def test_a_download_is_checked_and_cached(monkeypatch, mirror):
    monkeypatch.setenv("ASM_NETHEPT_URL", mirror(CONTENT))
    assert SMALL.fetch() == SMALL.find()
    assert SMALL.read() == CONTENT


@pytest.mark.parametrize(("path", "cause"), [("", "SHA-256 differs"), ("/gone", "404")])
def test_a_bad_download_leaves_nothing(monkeypatch, mirror, path, cause):
    monkeypatch.setenv("ASM_NETHEPT_URL", mirror(CONTENT + b"3 4") + path)
    with pytest.raises(InputError, match=cause):
        SMALL.fetch()
    assert SMALL.find() is None


def test_offline_the_message_says_where_to_put_it(monkeypatch, refusing_port):
    monkeypatch.setenv("ASM_NETHEPT_URL", f"http://127.0.0.1:{refusing_port}/")
    for attempt in (NETHEPT.fetch, lambda: load_network("nethept")):
        with pytest.raises(InputError, match="ASM_DATA_DIR") as refusal:
            attempt()
        assert str(NETHEPT.cache_path()) in str(refusal.value)
