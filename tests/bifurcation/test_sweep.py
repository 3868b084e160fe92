from functools import cache

import pytest

from symstab import LimitError, Model, SpecError, load, regimes, sweep, sweep_all
from symstab.bifurcation.line import line_of
from symstab.bifurcation.scanning import on_spans, span_of, sweep_on

# The stable equilibrium of majeed_ali_2017 along each parameter, with the thresholds of the paper's ledger,
# which were computed separately. The ledger lacks two: 47.28271, and the fold at c2 = 49/24.
MAJEED = {
    "c1": ["E_5", 0.377032, "E_6", 46.7396, "E_4", 47.28271, "E_2"],
    "c2": ["E_6", 1.459129, "E_5", 2.041667, None],
    "c3": ["E_6"],
    "c4": ["E_6", 0.975319, "E_5"],
    "c5": ["E_6", 0.585737, "E_5"],
    "c6": ["E_6", 0.124077, "E_5"],
    "c7": ["E_6", 0.214077, "E_5"],
    "c8": ["E_6", 0.572106, "E_5"],
    "c9": ["E_6", 1.414252, None],
    "c10": [None, 0.097959, "E_5", 0.353164, "E_6"],
    "c11": ["E_6", 0.168798, "E_5", 0.199367, "E_3", 0.200472, "E_4", 0.314452, "E_2"],
    "c12": ["E_6", 0.408134, "E_7"],
    "c13": ["E_6", 0.097374, "E_5", 0.5025, None],
    "c14": ["E_7", 0.038804, "E_6", 0.187374, "E_5", 0.5925, None],
}


@cache
def majeed():
    return {result.parameter: result for result in sweep_all(load("majeed_ali_2017").model, jobs=1)}


@pytest.mark.slow
@pytest.mark.parametrize("parameter", MAJEED)
def test_the_thresholds_of_majeed_and_ali_match_the_ledger(parameter):
    first, *others = majeed()[parameter].intervals
    story = [*first.stable] or [None]
    for stretch in others:
        if ([*stretch.stable] or [None]) != story[-1:]:
            story += [pytest.approx(stretch.low, rel=1e-6, abs=1e-6), *(stretch.stable or [None])]
    assert story == MAJEED[parameter]
    assert majeed()[parameter].complete


@pytest.mark.parametrize(("parameter", "value"), [("c10", 0.11762), ("c13", 0.40011), ("c14", 0.49011)])
def test_the_second_unstable_equilibrium_appears_where_the_ledger_says(parameter, value):
    assert pytest.approx(value, abs=5e-6) in [p.value for p in majeed()[parameter].points if "E_5" in p.meets]


def test_the_stable_equilibrium_for_small_c14_lacks_only_the_susceptible_predator():
    point = majeed()["c14"].points[0]
    assert (point.equilibrium, [x for x, value in point.point.items() if not value]) == ("E_7", ["z"])


@pytest.mark.parametrize(("parameter", "value"), [("w1", 0.38464), ("w8", 0.34155)])
def test_the_hopf_points_of_naji_and_aljaf(parameter, value):
    found = sweep(load("naji_aljaf_2011").model, parameter, at={"w1": 0.5, "w2": 0.4, "w7": 0.3})
    assert [p.value for p in found.points if p.kind == "hopf"] == [pytest.approx(value, abs=5e-6)]


def stopped_when_exact(span):
    if not span.obstacle:
        raise LimitError("the time limit was reached")
    return sweep_on(span)


def test_continuation_takes_over_where_elimination_reaches_a_limit():
    span = span_of(line_of(Model("quota", {"x": "x*(1 - x) - h"}), "h", None), 0, 1)
    (found,) = on_spans(stopped_when_exact, [span], timeout=60)
    assert ([p.value for p in found.points], found.method) == ([pytest.approx(0.25)], "numerical")
    assert "time limit" in str(found.notes[0])


def test_the_map_of_competition_has_its_four_quadrants():
    rivals = Model("rivals", {"x": "x*(1 - x - a*y)", "y": "y*(1 - y - b*x)"})
    shares = regimes(rivals, ("a", 0, 2), ("b", 0, 4), rows=6, jobs=1).shares
    expected = {("E_3",): 1 / 8, ("E_2",): 1 / 8, ("E_1",): 3 / 8, ("E_1", "E_2"): 3 / 8}
    assert shares == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("second", "message"), [(("a", 0, 1), "given twice"), (("b", 0, None), "finite ranges"), ("b", "must be")]
)
def test_a_map_needs_two_finite_ranges(second, message):
    with pytest.raises(SpecError, match=message):
        regimes(Model("m", {"x": "a - b*x"}, values={"b": 1}), ("a", 0, 1), second)


def test_a_decimal_unit_moves_a_threshold_in_proportion_and_keeps_it_exact():
    ring = Model("ring", {x: f"a/(1 + ({y}/k)^3) - {x}" for x, y in ("xz", "yx", "zy")})
    found = sweep(ring, "a", 1, 10, at={"k": "1.2345"})
    assert found.complete and [point.kind for point in found.points] == ["hopf"]
    assert found.points[0].value == pytest.approx(3 * 2 ** (1 / 3) * 1.2345, rel=1e-12)
