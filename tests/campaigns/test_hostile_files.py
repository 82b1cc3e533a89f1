"""Whatever is in a file, it opens and works, or raises InputError in little memory."""

import io
import json
import tracemalloc
import zipfile
from contextlib import suppress
from itertools import combinations
from random import Random

import pytest

from asm_core import CascadeProblem, InputError, Network, Settings, load_campaign, train
from asm_core.campaigns.saving import to_bytes
from tests.campaigns.tampering import VERSION_1, VERSION_2, VERSION_3, paths, rewritten, with_value

ODD = [None, -1, 0, 1, 2, 11, 0.5, 1e308, 10**30, float("nan"), True, "", "x", "\udcff", "launch"]
ODD += ["chosen again", "replaced", "known", [], {}, [[1]], [0, 1], [*range(12)], {"stage": 0}]


def refused_within(megabytes, content, cause):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            load_campaign(content)
        return tracemalloc.get_traced_memory()[1] < megabytes * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["campaign.json", "people.json", "history.json"])
@pytest.mark.parametrize("lists", [2_000_000, 10_000_000])  # few bytes but many values; many bytes
def test_a_small_file_of_nested_json_is_not_parsed(name, lists):
    assert refused_within(20, rewritten(name, lambda _: b"[" + b"[]," * lists + b"[]]"), "unpacks")


def test_a_small_file_of_zeros_is_not_unpacked():
    assert refused_within(1, rewritten("chances.bin", lambda _: bytes(40_000_000)), "unpacks")


def test_the_most_regular_real_campaign_still_opens():
    clique = Network.from_edges(combinations(range(300), 2), directed=False)
    settings = Settings(p_high=0.001, p_low=0.001, train_tasks=1, precision="quick")
    content = to_bytes(train(CascadeProblem(clique, settings), "gt", 1, 1).start(0).record)
    unpacked = sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(content)).infolist())
    assert 50 < unpacked / len(content) < 300
    assert load_campaign(content).network.arc_count == 300 * 299


@pytest.mark.parametrize(
    "path",
    [
        ("lists", 0, "people"),
        ("issued", 0, "people"),
        ("entries", 1, "listed"),
        ("entries", 3, "people"),
    ],
)
def test_a_list_longer_than_its_plan_is_refused(path):
    assert refused_within(1, with_value("history.json", path, [0, 1, 2], VERSION_2), "to contact")


@pytest.mark.parametrize("label", [json.loads("[" * 200 + "]" * 200), float("nan")])
def test_a_label_that_could_not_be_saved_again_is_refused(label):
    assert refused_within(1, with_value("people.json", ["ids", 0], label), "its people")


def mutated_json(content, random):
    whole = part = json.loads(content)
    while True:
        key = random.choice(list(part) if isinstance(part, dict) else range(len(part)))
        if not (part[key] and isinstance(part[key], dict | list) and random.random() < 0.85):
            break
        part = part[key]
    match random.randrange(4):
        case 0:
            del part[key]
        case 1 if isinstance(part, list):
            part.insert(random.randrange(len(part) + 1), part[key])
        case 2 if type(part[key]) is int:
            part[key] += random.choice([-1, 1])
        case _:
            part[key] = random.choice(ODD)
    return json.dumps(whole)


def mutated_bytes(content, random):
    start = random.randrange(len(content) + 1)
    size = random.choice([1, 2, 4, 8, 100])
    filling = random.choice([b"", bytes(size), b"\xff" * size, random.randbytes(size)])
    return content[:start] + filling + content[start + size :]


def mutated(random):
    content = random.choice([VERSION_1, VERSION_2]).read_bytes()
    if random.random() < 0.2:
        return mutated_bytes(content, random)
    for _ in range(random.choice([1, 1, 2, 3])):
        name = random.choice([*zipfile.ZipFile(VERSION_2).namelist(), *["history.json"] * 4])
        change = mutated_json if name.endswith(".json") else mutated_bytes
        content = rewritten(name, lambda old, by=change: by(old, random), io.BytesIO(content))
    return content


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_fuzzed_file_is_refused_or_can_be_carried_on(seed):
    random, opened = Random(seed), 0
    for _ in range(150):
        try:
            campaign = load_campaign(mutated(random))
        except InputError as error:
            assert "\n" not in str(error)
            continue
        opened += 1
        assert len(campaign.contacts()) == len(campaign.next_seeds())
        campaign.first_forecast()
        with suppress(InputError):  # it is over, or has no entry
            campaign.undo(random.randrange(max(1, len(campaign.history))))
            campaign.simulate()
        assert load_campaign(to_bytes(campaign.record)).history == campaign.history
    assert 5 < opened < 100


def test_a_flipped_byte_is_refused_or_harmless():
    content, random = VERSION_1.read_bytes(), Random(0)
    whole, refused = to_bytes(load_campaign(content).record), 0
    for place in random.sample(range(len(content)), 400):
        damaged = bytearray(content)
        damaged[place] ^= 1 << random.randrange(8)
        try:
            assert to_bytes(load_campaign(bytes(damaged)).record) == whole
        except InputError:
            refused += 1
    assert refused > 250


@pytest.mark.slow
@pytest.mark.parametrize("name", ["campaign.json", "people.json", "history.json"])
@pytest.mark.parametrize("file", [VERSION_1, VERSION_2, VERSION_3], ids=["1", "2", "3"])
def test_any_wrong_value_is_refused_or_leaves_a_campaign_that_works(name, file):
    refused, random = 0, Random(0)
    for path in paths(json.loads(zipfile.ZipFile(file).read(name))):
        for value in random.sample(
            [None, -1, 0, 10**30, float("nan"), "x", [], {}, [[1]], True], 4
        ):
            try:
                campaign = load_campaign(with_value(name, path, value, file))
            except InputError:
                refused += 1
            else:
                assert len(campaign.contacts()) == len(campaign.next_seeds())
                assert all(low <= high for _, low, high in campaign.outlook())
    assert refused > 10
