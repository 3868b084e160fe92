"""The cache may save time, and nothing in it may change a verdict."""

import json
import os
import zlib

import pytest
from sympy import Eq, symbols

from symstab import Claim, Model, check, load
from symstab.cache import Cache, _seal
from symstab.checking.remembering import Memory
from symstab.checking.verdict import Finding
from symstab.prose import say

x, r, h = symbols("x r h")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SYMSTAB_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def harvest(loss=h):
    steady = Model("harvest", {x: r * x * (1 - x) - loss * x}).equilibrium("E", x)
    return [Claim("true", steady.exists, iff=[r > h]), Claim("false", Eq(steady[x], 1 + h / r))]


def told(verdicts):
    return [{**verdict.to_json(), "seconds": 0} for verdict in verdicts]


def rewrite(path, change):
    """Edit an entry as someone would who knows the format."""
    entry = json.loads(zlib.decompress(path.read_bytes()[32:]))
    packed = zlib.compress(json.dumps(change(entry)).encode())
    path.write_bytes(_seal(path, packed) + packed)


def test_every_claim_of_a_spec_comes_back_as_it_was(folder):
    claims = [*load("rosenzweig_macarthur").claims[:6], *harvest()]
    first = check(claims, explain=True)
    kept = [Memory(Cache.usual(), claim).recalled("verdict", 10) for claim in claims]
    assert [known is not None for known in kept] == [v.finding.certificate is not None for v in first]
    second = check(claims, explain=True)
    assert told(second) == told(first) == told(check(claims, explain=True, cache=False))
    assert [v.finding.certificate for v in second] == [v.finding.certificate for v in first]


def test_the_key_is_the_mathematics(folder):
    check(harvest())
    renamed = harvest()[0].replace(id="another name", where="p. 2")
    assert Memory(Cache.usual(), renamed).recalled("verdict", 10)
    assert not Memory(Cache.usual(), harvest(2 * h)[0]).recalled("verdict", 10)
    assert [v.verdict for v in check(harvest(2 * h))] == ["refuted", "refuted"]


def test_without_the_cache_nothing_is_written(folder):
    check(harvest(), cache=False)
    assert not folder.exists()


@pytest.mark.parametrize("damage", [lambda data: data[:40], lambda data: b"", lambda data: data[::-1]])
def test_a_damaged_entry_is_worked_out_again(folder, damage):
    first = check(harvest())
    for path in folder.iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert told(check(harvest())) == told(first)


@pytest.mark.parametrize("forgery", ["verdict", "another claim's entry", "no certificate", "a class"])
def test_a_forged_entry_with_a_right_checksum_changes_no_verdict(folder, forgery):
    first, paths = check(harvest()), sorted(folder.iterdir())
    entries = [json.loads(zlib.decompress(path.read_bytes()[32:])) for path in paths]

    def forged(entry):
        if forgery == "another claim's entry":
            return next(other for other in entries if other != entry)
        entry["finding"][1] = {"proved": "refuted", "refuted": "proved"}[entry["finding"][1]]
        entry["certificate"] = None if forgery == "no certificate" else entry["certificate"]
        entry["finding"][3] = ["eval", "1"] if forgery == "a class" else entry["finding"][3]
        return entry

    for path in paths:
        rewrite(path, forged)
    assert len(paths) == 2 and told(check(harvest())) == told(first)


def test_a_search_that_was_stopped_is_repeated_only_with_more_time(folder):
    claim = harvest()[0]
    Memory(Cache.usual(), claim).keep("verdict", Finding("undecided", "none", say("")), 500)
    (short,), (long,) = check(claim, timeout=500), check(claim, timeout=600)
    assert (short.verdict, long.verdict) == ("undecided", "proved") and "time limit of 500 s" in short.detail


def test_a_cache_that_cannot_be_written_costs_nothing(folder):
    folder.write_text("a file in the folder's place")
    assert [v.verdict for v in check(harvest())] == ["proved", "refuted"]


def test_the_oldest_entries_go_first_and_other_files_never(folder):
    cache = Cache.usual()
    for age in range(4):
        cache.write(age, {"age": age})
        os.utime(cache._path(age), (100 - age, 100 - age))
    (folder / "notes.entry").write_text("mine")
    cache.trim(2 * 4096)
    assert [cache.read(age) for age in range(4)] == [{"age": 0}, {"age": 1}, None, None]
    assert (folder / "notes.entry").exists()
