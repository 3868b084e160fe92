"""What a spec defines depends on its files, and on nothing that was loaded before."""

import importlib
import json
import os
import py_compile
import subprocess
import sys

import pytest
from click.testing import CliRunner

from symstab import SpecError, load
from symstab.cli import main

SPEC = """
from symstab import Claim, Model
{imports}
model = Model("growth", {{"x": f"{{RATE}} - x"}})
claims = [Claim("two", model.equilibrium("E", "x")["x"] < 2)]
"""
LAYOUTS = {
    "module": ("from rates import RATE", {"rates.py": "RATE = {}"}),
    "nested": ("from outer import RATE", {"outer.py": "from rates import RATE", "rates.py": "RATE = {}"}),
    "package": (
        "from rates import RATE",
        {"rates/__init__.py": "from .own import RATE", "rates/own.py": "RATE = {}"},
    ),
    "namespace package": ("from rates.deep.own import RATE", {"rates/deep/own.py": "RATE = {}"}),
    "changed path": (
        "import os, sys; sys.path.insert(0, os.path.dirname(__file__) + '/lib'); from rates import RATE",
        {"lib/rates.py": "RATE = {}"},
    ),
    "changed folder": (
        "import os, sys; os.chdir(os.path.dirname(__file__)); sys.path = ['lib', *sys.path]\n"
        "from rates import RATE",
        {"lib/rates.py": "RATE = {}"},
    ),
}


def written(folder, rate, layout="module", imports=None):
    own, files = LAYOUTS[layout]
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text.format(rate))
    (folder / "spec.py").write_text(SPEC.format(imports=imports or own))
    return folder / "spec.py"


def rate_of(path):
    (equation,) = load(path).model.equations.values()
    return equation.as_coeff_Add()[0]


@pytest.fixture
def imported_rates(tmp_path, monkeypatch):
    """The program that loads the spec has a module `rates` of its own."""
    monkeypatch.syspath_prepend(written(tmp_path / "program", 9).parent)
    yield importlib.import_module("rates")
    del sys.modules["rates"]


def test_each_spec_of_a_command_is_checked_with_its_own_helper(tmp_path):
    specs = [str(written(tmp_path / name, rate)) for name, rate in (("a", 1), ("b", 3))]
    document = json.loads(CliRunner().invoke(main, ["check", *specs, "--json", "--jobs", "1"]).stdout)
    assert [spec["claims"][0]["verdict"] for spec in document["specs"]] == ["proved", "refuted"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_two_specs_share_no_helper_and_leave_nothing_behind(tmp_path, layout):
    before = list(sys.path), list(sys.meta_path), os.getcwd(), sys.dont_write_bytecode
    assert [rate_of(written(tmp_path / str(rate), rate, layout)) for rate in (1, 3)] == [1, 3]
    assert (sys.path, sys.meta_path, os.getcwd(), sys.dont_write_bytecode) == before
    assert not [name for name in sys.modules if name.startswith(("rates", "outer", "symstab_spec"))]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_module_of_the_program_neither_reaches_a_spec_nor_is_lost(tmp_path, imported_rates, layout):
    assert rate_of(written(tmp_path / "a", 1, layout)) == 1
    assert sys.modules["rates"] is imported_rates


def test_a_spec_does_not_see_what_the_program_changed_in_a_helper(tmp_path, imported_rates):
    imported_rates.RATE = 5
    assert rate_of(tmp_path / "program" / "spec.py") == 9


def test_an_edit_is_seen_although_size_and_time_are_those_of_the_compiled_file(tmp_path):
    path, helper = written(tmp_path, 1), tmp_path / "rates.py"
    py_compile.compile(str(helper))
    assert rate_of(path) == 1
    status = helper.stat()
    helper.write_text("RATE = 3")
    os.utime(helper, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert rate_of(path) == 3


def test_a_new_helper_is_found_although_its_folder_seems_unchanged(tmp_path):
    assert rate_of(written(tmp_path, 1)) == 1
    status = tmp_path.stat()
    path = written(tmp_path, 3, "nested")
    os.utime(tmp_path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert rate_of(path) == 3


def test_a_spec_that_changes_the_model_of_another_changes_only_its_own_copy(tmp_path):
    written(tmp_path, 1)
    (tmp_path / "changing.py").write_text("from spec import model\nmodel.name = 'changed'")
    (tmp_path / "plain.py").write_text("from spec import model")
    assert [load(tmp_path / name).model.name for name in ("changing.py", "plain.py")] == ["changed", "growth"]


def test_a_spec_that_loads_another_keeps_its_own_helper(tmp_path):
    inner = written(tmp_path / "inner", 3)
    imports = f"import rates, symstab\ninner = symstab.load({str(inner)!r}).model\nfrom rates import RATE\n"
    imports += "assert '3' in str(inner.equations)"
    assert rate_of(written(tmp_path / "outer", 1, imports=imports)) == 1


def test_a_failed_load_leaves_no_helper_behind(tmp_path):
    with pytest.raises(SpecError):
        load(written(tmp_path / "a", 1, imports="from rates import RATE\n1/0"))
    assert rate_of(written(tmp_path / "b", 3)) == 3


def test_an_installed_package_is_neither_hidden_nor_unloaded(tmp_path, monkeypatch):
    (site := tmp_path / "site-packages").mkdir()
    (site / "rates.py").write_text("RATE = 7")
    monkeypatch.syspath_prepend(site)
    path = written(tmp_path / "a", 1, imports="import colorsys\nfrom rates import RATE")
    (tmp_path / "a" / "colorsys.py").write_text("1/0")
    assert rate_of(path) == 7
    assert sys.modules.pop("rates").RATE == 7


SUBCLASS = """
import sympy, symstab
class Named(sympy.Symbol): pass
class Growth(symstab.Model): pass
model = Growth("growth", {"x": Named("a") - sympy.Symbol("x")})
"""
SCRIPT = """
import multiprocessing, symstab
multiprocessing.set_start_method({method!r})
spec = symstab.load("a/spec.py")
print(symstab.check(spec.claims, jobs=1)[0].verdict, len(symstab.derive(spec.model, jobs=1).equilibria))
"""


@pytest.mark.parametrize("method", ["fork", pytest.param("spawn", marks=pytest.mark.slow)])
@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
def test_classes_of_a_helper_travel_to_the_workers_and_back(tmp_path, method):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "helper.py").write_text(SUBCLASS)
    (tmp_path / "a" / "spec.py").write_text(
        "from helper import model, symstab\nclaims = [symstab.Claim('c', model.equilibrium('E', 'x').stable)]"
    )
    command = [sys.executable, "-c", SCRIPT.format(method=method)]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("proved 1\n", "")


def test_an_installed_package_in_a_specs_folder_does_not_make_its_helpers_installed(tmp_path):
    rates = []
    for name, rate in (("one", "-x"), ("two", "x")):
        (tmp_path / name / "other-1.0.dist-info").mkdir(parents=True)
        (tmp_path / name / "other-1.0.dist-info" / "RECORD").write_text("other/__init__.py,,\n")
        (tmp_path / name / "common.py").write_text(f'rate = "{rate}"')
        text = 'from common import rate\nfrom symstab import Model\nmodel = Model("m", {"x": rate})'
        (tmp_path / name / "spec.py").write_text(text)
        rates += map(str, load(tmp_path / name / "spec.py").model.equations.values())
    assert rates == ["-x", "x"]
