"""Every field of a certificate has the type that the kernel expects, or the file is rejected by name."""

import json
import random
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any, get_args

import pytest
from click.testing import CliRunner

from symstab import load
from symstab.api.verifying import SEARCHES
from symstab.certificates.decoding import contents
from symstab.certificates.encoding import body_of, digest
from symstab.certificates.schema import Malformed, fields_of, records
from symstab.certificates.verification import verifications
from symstab.checking.mending import certificate_for
from symstab.cli import main

SPEC = Path(__file__).parents[1] / "released" / "version_2" / "spec.py"
NAMES = ["level", "square", "named", "means", "false-irrational", "fold", "range", "bounded", "global"]


@cache
def _written(name):
    return json.dumps(certificate_for(next(claim for claim in load(SPEC).claims if claim.id == name)))


def certificate(name):
    return json.loads(_written(name))


def places(holder):
    """Yield each value in a document, as its holder and its key."""
    for key in holder if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from places(holder[key])


def ill_typed(value):
    """Return values that can stand nowhere that this one can."""
    anywhere = [0.5, {"row": -1}, {"row": 10**6}, {"row": True}, {"fraction": "1/0"}, {"fraction": 1}, {}]
    if isinstance(value, bool):
        return [*anywhere, int(value), -2, str(value)]
    if isinstance(value, int):
        return [*anywhere, bool(value), float(value), str(value), [value]]
    if isinstance(value, str):
        return [*anywhere, 1, True, [value]]
    if isinstance(value, list):
        return [*anywhere, "ab", 0, [*value, 0.5], {"pairs": value, "set": value}]
    return [*anywhere, 1.0, *([value | {"more": 0}, True] if value else [])]


def result(document, folder):
    file = folder / "file.json"
    file.write_text(json.dumps(document | {"digest": digest(document)}))
    *_, last = verifications(file, None, SEARCHES)
    return last


@pytest.mark.parametrize("name", NAMES)
def test_what_is_read_is_what_was_written(name):
    document = certificate(name)
    assert document | json.loads(json.dumps(body_of(*contents(document)))) == document


@pytest.mark.parametrize("name", NAMES)
def test_any_ill_typed_change_is_rejected_with_its_fault_named(name, tmp_path):
    draw = random.Random(name)
    for _ in range(60):
        document = certificate(name)
        del document["digest"]
        holder, key = draw.choice(list(places(document)))
        holder[key] = draw.choice(ill_typed(deepcopy(holder[key])))
        found = result(document, tmp_path)
        assert found.status == "rejected", (holder, key)
        assert found.detail.startswith("it is not a well-formed certificate: "), found.detail


@pytest.mark.parametrize("name", ["named", "global"])
def test_no_row_may_have_a_field_more_or_less(name):
    last_rows = {row[0]: place for place, row in enumerate(certificate(name)["table"])}
    for place in last_rows.values():
        for change in (list.pop, lambda row: row.append([])):
            document = certificate(name)
            change(document["table"][place])
            with pytest.raises(Malformed, match=f"row {place} "):
                contents(document)


def changed(name, record, field, change):
    """Return a certificate in which a function has changed one field of the last such record."""
    document = certificate(name)
    row = [row for row in document["table"] if row[0] == record][-1]
    place = 1 + list(fields_of(records()[record])).index(field)
    row[place] = change(row[place])
    return document


@pytest.mark.parametrize(
    ("record", "field", "change", "fault"),
    [
        ("Sign", "allowed", lambda _: 8, "8 stands for int in range"),
        ("Sign", "allowed", lambda _: -1, "-1 stands for int in range"),
        ("Relation", "allowed", lambda _: 12, "sign that does not exist|int in range"),
        ("Evidence", "method", lambda _: "trust", "'trust' stands for 'witness'"),
        ("Evidence", "lemmas", lambda _: {"row": 0}, "a Term stands for Lemmas"),
        ("Evidence", "point", lambda old: {"pairs": old["pairs"] * 2}, "is there twice"),
        ("Evidence", "point", lambda _: {"pairs": [["g", 1]]}, "1 stands for fmpq"),
        ("Field", "rates", lambda old: old[:1], "one rate for each state"),
        ("Field", "parameters", lambda old: [*old, "n"], "have one name"),
        ("Field", "parameters", lambda old: old[1:], "neither a state nor a parameter"),
        ("Kind", "support", lambda old: [*old, "g"], "not a set of states"),
        ("Assertion", "free", lambda old: old * 2, "free or fixed twice"),
    ],
)
def test_a_value_outside_its_range_or_at_odds_with_the_rest_is_rejected(record, field, change, fault):
    with pytest.raises(Malformed, match=fault):
        contents(changed("level", record, field, change))


def at_root(position, *of):
    return {"polynomial": ["0", "1"], "at_root": position, "of": list(of)}


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        (["pow", [0], 0], "exponent is zero"),
        (["pow", [0], True], "True stands for int"),
        (["add", [0], None], "does not take 1 arguments"),
        (["exp", [-1], None], "-1 is not the number of an earlier row"),
        (["variable", [], "#0"], "no name for a variable"),
        (["number", [], at_root(0, "-2", "0", "1")], "stands for fmpq"),
        (["number", [], at_root(-1, "-2", "0", "1")], "no real root -1"),
        (["number", [], at_root(0, "-1", "0", "1")], "not irreducible"),
        (["SteadyStates", [], [], True], "no record of this name"),
    ],
)
def test_a_term_or_a_number_that_is_not_well_formed_is_rejected(row, fault):
    document = certificate("level")
    document["table"].append(row)
    with pytest.raises(Malformed, match=fault):
        contents(document)


def test_no_certificate_holds_what_the_kernel_would_take_on_trust():
    assert {"enclosures", "rulings"}.isdisjoint(fields_of(records()["Lemmas"]))


def test_no_field_of_a_record_may_hold_just_anything():
    def is_open(annotation):
        return annotation in (Any, object, tuple, list, dict) or any(map(is_open, get_args(annotation)))

    assert [name for name, record in records().items() if any(map(is_open, fields_of(record).values()))] == []


def test_a_few_rows_cannot_stand_for_a_formula_too_large_to_walk():
    document = certificate("level")
    table = document["table"]
    table.append(["AllOf", []])
    for _ in range(80):
        table.append(["AnyOf", [{"row": len(table) - 1}] * 2])
    with pytest.raises(Malformed, match="stands for more than"):
        contents(document)


@pytest.mark.parametrize("text", ["[]", "null", '{"claim": 1}', "[" * 100_000, "\x00"], ids=range(5))
def test_json_that_is_no_certificate_is_rejected(text, tmp_path):
    (tmp_path / "file.json").write_text(text)
    *_, last = verifications(tmp_path / "file.json", None, SEARCHES)
    assert last.status == "rejected"


def test_the_name_of_a_claim_cannot_forge_a_line_of_output(tmp_path):
    result(certificate("level") | {"claim": "a\nverified     other.json: \ud800"}, tmp_path)
    printed = CliRunner().invoke(main, ["verify", str(tmp_path), "--timeout", "600"])
    assert printed.exit_code == 0 and len(printed.stdout.splitlines()) == 2
