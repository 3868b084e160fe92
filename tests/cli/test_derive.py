"""`symstab derive`, as a user or a program meets it."""

import json

import pytest
import sympy
from click.testing import CliRunner

from symstab import Model, SpecError, derive
from symstab.algebra import signs
from symstab.cli import main
from symstab.equilibria import census
from symstab.equilibria import derive as deriving
from symstab.equilibria.census import census_on
from symstab.equilibria.families import stages

AT = ["--at", "r=1", "K=1.5", "a=1", "b=1", "e=0.5", "d=0.2"]


def run(*words):
    return CliRunner().invoke(main, ["derive", *map(str, words), "--jobs", "1"])


@pytest.fixture
def spec(tmp_path):
    def write(equations, more=""):
        path = tmp_path / "spec.py"
        path.write_text(
            f"from symstab import Model\nmodel = Model('m', {equations!r}{more})\n", encoding="utf-8"
        )
        return path

    return write


def test_the_terminal_shows_formulas_and_conditions():
    full, brief = run("rosenzweig_macarthur").stdout, run("rosenzweig_macarthur", "--brief").stdout
    assert "x = b*d/(a*e - d)" in brief
    assert "iff K*a*e > d*(K + b)" in brief
    assert "Hopf" in full
    assert "Hopf" not in brief


def test_the_json_has_the_keys_of_the_interface():
    document = json.loads(run("rosenzweig_macarthur", "--json").stdout)
    assert (document["schema"], document["states"]) == (1, ["x", "y"])
    keys = {"name", "support", "coordinates", "root_of", "definitions", "exists", "stable"}
    assert all(keys <= family.keys() for family in document["equilibria"])


def test_values_give_points_eigenvalues_and_stability():
    *_, both = json.loads(run("rosenzweig_macarthur", *AT, "--json").stdout)["equilibria"]
    assert both["point"] == pytest.approx({"x": 2 / 3, "y": 25 / 27})
    assert both["eigenvalues"] == [pytest.approx([-1 / 9, side * 0.233069], abs=1e-5) for side in (1, -1)]
    assert (both["name"], both["stability"], both["exact"]["y"]) == ("E_2", "stable", "25/27")
    assert "-0.111111 ± 0.233069i" in run("rosenzweig_macarthur", *AT).stdout


def test_awkward_names_are_read_back_and_none_is_redefined():
    names = ["S", "E", "lambda", "a_11", "A_1", "µ", "β", "x'", "Eq", "Ne"]
    S, E, *rest = symbols = [sympy.Symbol(name) for name in names]
    rates = {S: rest[0] - sympy.Mul(*rest[1:]) * S * E - S, E: S * E - E}
    for family in derive(Model("m", rates), jobs=1).to_json()["equilibria"]:
        defined = dict(family["definitions"])
        assert not defined.keys() & set(names)
        texts = [*family["coordinates"].values(), *defined.values(), family["exists"], family["stable"]]
        for text in [*texts, *(threshold["condition"] for threshold in family["thresholds"])]:
            read = sympy.sympify(sympy.sympify(text, locals=dict(zip(names, symbols, strict=True))))
            assert read.free_symbols <= {*symbols, *map(sympy.Symbol, defined)}


def test_the_polynomial_of_a_root_holds_no_other_state():
    top = json.loads(run("hastings_powell", "--json").stdout)["equilibria"][-1]
    assert not sympy.sympify(top["root_of"]["x"]).has(*sympy.symbols("y z"))


def test_a_line_that_needs_special_parameters_is_listed_apart():
    document = json.loads(run("lotka_volterra_competition", "--json").stdout)
    assert len(document["equilibria"]) == 4
    assert [case["continuum"] for case in document["special"]] == [True]


def test_a_total_chooses_the_conserved_class(spec):
    path = spec({"S": "I - 2*S*I", "I": "2*S*I - I"})
    assert "Choose one class with `--at T=…`" in run(path, "--at").stdout
    found = json.loads(run(path, "--at", "T=3", "--json").stdout)["equilibria"]
    assert [(e["point"]["I"], e["stability"], len(e["eigenvalues"])) for e in found] == [
        (0, "unstable", 1),
        (2.5, "stable", 1),
    ]
    assert run(path, "--at", "T=-1").exit_code == 2


def test_a_list_that_may_be_incomplete_says_so(spec):
    result = run(spec({"x": "a - sin(x)"}, ", real=['x']"), "--at", "a=1/2")
    assert result.exit_code == 0
    assert "0.523599" in result.stdout
    assert "could not rule out further equilibria" in result.stdout


def test_where_elimination_is_stopped_the_interval_search_takes_over(spec, monkeypatch, run_out_of_time):
    def late_if_exact(model, pattern, values, exact=True):
        if exact and signs.ZERO not in pattern:
            run_out_of_time()
        return census_on(model, pattern, values, exact=exact)

    monkeypatch.setattr(census, "census_on", late_if_exact)
    hard = {"x": "x*(3 - x^61*y^7 - y^59 - x*y - x^2)", "y": "y*(2 - y^67*x^11 - x^53 - y^3)"}
    document = json.loads(run(spec(hard), "--at", "--json", "--timeout", "600").stdout)
    assert document["gaps"] == []
    x, y = document["equilibria"][-1]["point"].values()
    assert (x**61 * y**7 + y**59 + x * y + x**2, y**67 * x**11 + x**53 + y**3) == pytest.approx((3, 2))


def test_a_limit_costs_one_face_and_sets_the_exit_status(monkeypatch, run_out_of_time):
    def late_in_the_interior(model, pattern, **options):
        if signs.ZERO not in pattern:
            run_out_of_time()
        return stages(model, pattern, **options)

    monkeypatch.setattr(deriving, "stages", late_in_the_interior)
    result = run("rosenzweig_macarthur", "--json", "--timeout", "600")
    document = json.loads(result.stdout)
    assert result.exit_code == 3
    assert [family["name"] for family in document["equilibria"]] == ["E_0", "E_1"]
    assert [gap["support"] for gap in document["gaps"]] == [["x", "y"]]


def test_bad_input_is_refused_by_name():
    result = run("rosenzweig_macarthur", "--at", "k=1")
    assert (result.exit_code, "Did you mean `K`?" in result.stderr) == (2, True)
    with pytest.raises(SpecError, match="takes a Model"):
        derive("rosenzweig_macarthur")
