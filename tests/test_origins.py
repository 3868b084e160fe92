"""A claim's model is the one that its parts came from, whichever other models are alive."""

import gc

import pytest
from sympy import symbols

from symstab import Claim, Model, SpecError, check, load, origins, tex

x, y, r, m = symbols("x y r m")


@pytest.fixture(autouse=True)
def own_models():
    with origins.apart():
        yield


def verdict(claim):
    return check([claim], cache=False, jobs=1)[0].verdict


def test_equal_expressions_of_two_models_keep_their_own():
    signed, free = Model("decay", {x: -r * x}), Model("decay", {x: -r * x}, real=[x])
    first, second = signed.derivative(x), free.derivative(x)
    assert [verdict(Claim("c", rate < 0)) for rate in (first, second)] == ["proved", "refuted"]


def test_a_part_within_a_longer_expression_shows_its_model():
    rate = Model("logistic", {x: r * x - x**2}, assume=[r < 1]).derivative(x)
    other = Model("other", {x: 1 - m * x}, real=[x, m])
    gc.collect()
    assert verdict(Claim("c", rate - m * x < x)) == "proved"
    assert verdict(Claim("c", other.jacobian[0, 0] < 0)) == "refuted"


def test_a_printed_condition_belongs_to_the_model_that_read_it():
    strict, loose = Model("strict", {x: -r * x}, assume=[r < 1]), Model("loose", {x: -r * x})
    conditions = [tex("r < 2", model) for model in (strict, loose)]
    assert [verdict(Claim("c", condition)) for condition in conditions] == ["proved", "refuted"]


def test_models_that_would_read_a_typed_claim_differently_are_named_and_not_guessed():
    strict = Model("strict", {x: -r * x}, assume=[r < 1])
    assert verdict(Claim("c", r < 2)) == "proved"
    loose = Model("loose", {y: r - y})
    with pytest.raises(SpecError, match=r"`loose` or `strict`.*model="):
        verdict(Claim("c", r < 2))
    assert [verdict(Claim("c", r < 2, model=model)) for model in (strict, loose)] == ["proved", "refuted"]


def test_models_that_read_a_claim_alike_need_no_choice():
    alive = Model("one", {x: m - r * x}, assume=[m < 1]), Model("other", {y: r - y}, real=[y])
    claim = Claim("c", r > 0)
    assert claim.model in alive and verdict(claim) == "proved"


def spec(folder, text):
    (path := folder / "spec.py").write_text(f"from symstab import Claim, Model\n{text}")
    return load(path)


def test_a_spec_sees_no_model_of_the_program_that_loads_it(tmp_path):
    outside = Model("outside", {x: m - r * x}, real=[m])
    loaded = spec(tmp_path, 'model = Model("own", {"x": "-r*x"})\nclaims = [Claim("c", "m*r > 0")]')
    assert loaded.claims[0].model != outside and verdict(loaded.claims[0]) == "proved"


def test_a_claim_whose_model_is_in_doubt_is_refused_only_if_the_verdicts_differ(tmp_path):
    text = 'model = Model("own", {"x": "-r*x"})\nother = Model("other", {"x": "m - r*x"}, real="m")\n'
    same, different = spec(
        tmp_path, text + 'claims = [Claim("s", "m^2 + r > 0"), Claim("d", "m*r > 0")]'
    ).claims
    assert verdict(same) == "proved"
    with pytest.raises(SpecError, match="Claim `d`: It could be about the model `other` or `own`"):
        verdict(different)


def test_a_spec_is_refused_at_the_claim_that_may_hold_parts_of_two_models(tmp_path):
    text = 'model = Model("own", {"x": "-r*x"})\nother = Model("other", {"x": "-r*x"}, real="x")\n'
    with pytest.raises(SpecError, match=r"spec.py:4: Claim `c`: It could be about"):
        spec(tmp_path, text + 'claims = [Claim("c", 2*other.derivative("x") < 0, given=[model.bounded])]')


def test_an_object_that_sympys_cache_may_have_swapped_shows_no_model():
    signed, free = Model("signed", {x: -r * x}), Model("free", {x: -r * x}, real=[x])
    signed.derivative(x).expand()
    with pytest.raises(SpecError, match="Name the one that is meant"):
        verdict(Claim("c", free.derivative(x).expand() < 0))


def test_a_part_that_was_changed_may_be_from_any_model_of_the_spec_that_gave_one(tmp_path):
    text = 'model = Model("own", {"x": "a - x"})\nother = Model("other", {"x": "-a*x"}, real="a")\n'
    with pytest.raises(SpecError, match="`own` or `other`"):
        verdict(spec(tmp_path, text + 'claims = [Claim("c", other.jacobian.det()**3 < 0)]').claims[0])


def test_a_spec_differentiates_any_formula_by_name(tmp_path):
    lines = [
        'import sympy\nb = sympy.Symbol("b", positive=True)',
        'model = Model("SI", {"S": "1 - S - b*S*I", "I": "b*S*I - k*I"}, define={"k": "g + 1"})',
        'R0 = model.reproduction_number("I")',
    ]
    loaded = spec(tmp_path, "\n".join([*lines, 'claims = [Claim("c", R0.diff(b) > 0)]']))
    assert verdict(loaded.claims[0]) == "proved"
    with pytest.raises(SpecError, match="`k` stands for"):
        spec(tmp_path, "\n".join([*lines, 'R0.diff(sympy.Symbol("k"))']))


def test_a_chain_of_inequalities_in_tex_is_a_claim():
    assert verdict(Claim("c", tex("0 < r < 2", Model("m", {x: -r * x}, assume=[r < 1])))) == "proved"


def test_a_rewritten_part_is_not_read_by_the_model_of_another_part():
    signed, free = Model("signed", {x: -m * x}), Model("free", {y: -m * y - y**3}, real=[m, y])
    with pytest.raises(SpecError, match=r"`signed` or `free`"):
        verdict(Claim("c", (signed.derivative(x) < 0) & (2 * free.derivative(y).factor() * y < 0)))


def test_a_part_of_the_whole_model_keeps_its_states_beside_that_of_a_subsystem():
    whole = Model("m", {x: x * (r - y), y: -y})
    with pytest.raises(SpecError, match="Name the one that is meant"):
        verdict(Claim("c", whole.subsystem(x).derivative(x) <= whole.derivative(x).expand()))


def test_a_named_model_takes_no_assumption_from_an_object_that_is_anothers():
    strict, loose = Model("strict", {x: r * x - x}, assume=[r < 1]), Model("loose", {x: r * x - x})
    assert verdict(Claim("c", strict.derivative(x) < 0, model=loose)) == "refuted"


def test_a_model_that_was_replaced_does_not_take_a_claim_that_is_typed_like_its_part():
    Model("old", {x: r * x - x}, assume=[r < 1]).derivative(x)
    new = Model("new", {x: r * x - x})
    with pytest.raises(SpecError, match=f"`{new.name}`"):
        verdict(Claim("c", r * x - x < 0))


def test_a_typed_claim_on_parameters_is_the_specs_although_another_model_gave_a_derivative(tmp_path):
    text = 'model = Model("own", {"x": "a - x"})\nother = Model("other", {"x": "-a*x"}, real="a")\n'
    loaded = spec(tmp_path, text + 'claims = [Claim("c", "a > 0"), Claim("d", other.derivative("x") < 0)]')
    assert list(map(verdict, loaded.claims)) == ["proved", "refuted"]


def test_a_spec_differentiates_a_defined_name_as_its_expression(tmp_path):
    text = 'from sympy import symbols\nR, a = symbols("R a")\n'
    text += 'model = Model("m", {"x": "a - b*x"}, define={R: "a/b"})\n'
    assert verdict(spec(tmp_path, text + 'claims = [Claim("c", R.diff(a) > 0)]').claims[0]) == "proved"
