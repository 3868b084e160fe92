"""Every hypothesis of every rule has a near miss that it stops, and is dropped in turn."""

import ast
import inspect
import sys
from functools import cache
from pathlib import Path

import pytest
from near_misses import OVERLAPPING, SHARP

from symstab import kernel
from symstab.kernel import hypotheses

NEAR_MISSES = SHARP | OVERLAPPING


def _calls(path):
    """Yield each call of `require`, but the one that `Region.require` passes on."""
    functions = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.FunctionDef)]
    for node in {node for function in functions if function.name != "require" for node in ast.walk(function)}:
        if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "require":
            yield node


HYPOTHESES = {
    (path, line): f"{path.name}:{call.lineno}"
    for path in Path(kernel.__file__).parent.rglob("*.py")
    for call in _calls(path)
    for line in range(call.lineno, call.end_lineno + 1)
}


def attempt(name, dropped=None):
    """Return the hypotheses that failed, in order, and whether the near miss was accepted."""
    failed, real = [], hypotheses.require

    def require(holds, *words, **options):
        caller = inspect.currentframe()
        while caller.f_code.co_name == "require":
            caller = caller.f_back
        place = HYPOTHESES[Path(caller.f_code.co_filename), caller.f_lineno]
        failed.extend([] if holds else [place])
        real(holds or place == dropped, *words, **options)

    with pytest.MonkeyPatch.context() as patch:
        for module in [module for key, module in sys.modules.items() if key.startswith("symstab.kernel.")]:
            patch.setattr(module, "require", require, raising=False)
        try:
            NEAR_MISSES[name]()
        except hypotheses.Rejected:
            return failed, False
    return failed, True


as_it_stands = cache(attempt)


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_rejected(name):
    failed, accepted = as_it_stands(name)
    assert failed and not accepted


@pytest.mark.parametrize("name", SHARP)
def test_without_its_one_hypothesis_a_near_miss_would_be_accepted(name):
    hypothesis = as_it_stands(name)[0][0]
    failed, accepted = attempt(name, dropped=hypothesis)
    assert accepted and set(failed) == {hypothesis}


def test_every_hypothesis_stops_some_near_miss():
    assert set(HYPOTHESES.values()) - {as_it_stands(name)[0][0] for name in NEAR_MISSES} == set()
