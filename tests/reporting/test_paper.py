"""The part of a report that an author pastes."""

import re

import pytest
import sympy

import symstab
from symstab import Model, simulate
from symstab.prose import say
from symstab.reporting.plots.flows import flows_of
from symstab.reporting.plots.solutions import eventful
from symstab.reporting.wording.arguments import compact, told
from symstab.system.summands import respelt

SIR = Model(
    "SIR",
    {"S": "A - b*S*I/N - m*S", "I": "b*S*I/N - (g + d + m)*I", "R": "g*I - m*R"},
    define={"N": "S + I + R"},
    values={"A": 1, "b": 2, "g": 0.5, "d": 0.1, "m": 0.1},
)


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    return symstab.report(SIR, output=tmp_path_factory.mktemp("paper"), sections="paper", timeout=600, jobs=1)


def test_it_holds_only_mathematics_and_defines_each_name_once_before_its_use(paper):
    body = paper.files[0].read_text().partition(r"\section{The model}")[2]
    assert not re.search(r"Not shown|time allowed|z3|texttt|mathcal\{G\}", body)
    for name in ("N", r"\lambda", r"\mathcal{R}_{0}"):
        uses = list(re.finditer(rf"(?<![A-Za-z\\]){re.escape(name)}(?![a-z])( =(?! 1))?", body))
        assert uses[0][1] and not any(use[1] for use in uses[1:]), name
    assert not re.search(r"\\lambda\^\{[23]\}", body)  # the force of infection is no eigenvalue


def test_a_spec_with_values_and_no_figures_gets_them(paper):
    captions = [
        " ".join(s for s in figure.caption if isinstance(s, str)) for figure in paper.document.figures
    ]
    expected = ["compartments", "A solution", "against the basic reproduction number", "sensitivity"]
    assert all(words in caption for words, caption in zip(expected, captions, strict=True))
    assert "transcritical of E_0 at \\mathcal{R}_{0} ≈ 1." in str(paper.results.drawings[1][1].summary)


@pytest.mark.parametrize("model", [SIR, symstab.load("seir").model, symstab.load("naji_aljaf_2011").model])
def test_the_flows_of_a_diagram_add_up_to_the_rates(model):
    flows = flows_of(model)
    for x, rate in zip(model.state_names, model.equations.values(), strict=True) if flows else ():
        net = sum(flow.rate * ((flow.target == x) - (flow.source == x)) for flow in flows)
        assert sympy.cancel(net - respelt(rate)) == 0
    assert bool(flows) == ("Y1" not in model.state_names)


def test_a_time_series_ends_soon_after_it_has_settled():
    (solution,) = simulate(Model("decay", {"x": "1 - x"}), [0], 1000).trajectories
    assert 4.6 < eventful(solution, ["x"])[1] < 7


def test_a_point_with_a_zero_eigenvalue_is_not_called_unstable(tmp_path):
    written = symstab.report(Model("m", {"x": "-a*x^2"}), output=tmp_path, sections="equilibria", jobs=1)
    assert "is not hyperbolic" in written.files[0].read_text()


def test_steps_that_run_alike_are_told_once():
    x, y, z = sympy.symbols("x y z")
    steps = [say("Look at {}. This forces {}.", u, sympy.Eq(u, 0)) for u in (x, y, z)]
    assert list(map(str, told(steps))) == [
        "Look at x. This forces x = 0.",
        "In the same way y = 0 and z = 0.",
    ]


def test_regrouping_keeps_the_value_of_a_formula_and_the_sense_of_a_condition():
    a, b, c, x = sympy.symbols("a b c x")
    expanded = sympy.expand(a * (b + c) * (x + 1) - c * x * (a + b) ** 2)
    condition = compact(sympy.Gt(expanded, 0))
    assert isinstance(condition, sympy.Gt) and sympy.expand(condition.lhs - condition.rhs) == expanded
    assert sympy.count_ops(compact(expanded)) < sympy.count_ops(expanded)
    assert sympy.expand(compact(expanded)) == expanded
