"""Terms, ratios and their compact forms, against SymPy."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.continuity import limit
from symstab.algebra.display.compact import Compactor, length, nested
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import all_of, any_of, positive, zero
from symstab.algebra.polynomial import coefficient_sign, collected, factorisation, pseudo_remainder
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.symbolic import to_term
from symstab.algebra.systems.clearing import numerator_factors
from symstab.algebra.systems.linear import null_vector
from symstab.algebra.term import derivative, substitute, variable

x, y, a = SYMBOLS = sympy.symbols("x y a")
RING = Ring("xya")
POINT = {x: sympy.Rational(13, 17), y: sympy.Rational(29, 11), a: sympy.Rational(7, 37)}
quick = settings(derandomize=True, deadline=None, max_examples=25, database=None)

monomials = st.builds(
    lambda c, *k: c * x ** k[0] * y ** k[1] * a ** k[2], st.integers(-3, 3), *[st.integers(0, 2)] * 3
)
polynomials = st.lists(monomials, min_size=1, max_size=5).map(sum).filter(lambda p: p != 0)
fractions = st.builds(lambda p, q, r, s: p / q + r / s, *[polynomials] * 4)


def ratio(expr):
    return RING.ratio(to_term(expr))


def value(term):
    return to_expr(term).subs(POINT)


@quick
@given(fractions, fractions)
def test_arithmetic_on_ratios_is_that_of_sympy(f, g):
    assert value(RING.term(ratio(f) * ratio(g) - ratio(g))) == (f * g - g).subs(POINT)
    assert value(RING.term(ratio(f).derivative(0))) == f.diff(x).subs(POINT)


@quick
@given(fractions)
def test_substitution_is_composition(f):
    inner = (y + 2) / (a + 5)
    assert value(RING.term(ratio(f).substitute(0, ratio(inner)))) == f.subs(x, inner).subs(POINT)


@quick
@given(fractions)
def test_a_compact_form_has_the_same_value(f):
    compactor = Compactor(RING, lambda poly: signs.NEGATIVE if len(poly) == 3 else signs.ANY, ([2], [0]))
    assert RING.ratio(compactor.term(ratio(f))) == ratio(f)
    assert RING.ratio(nested(RING, ratio(f).numerator ** 2)) == Ratio.of(ratio(f).numerator ** 2)


def test_a_compact_form_takes_out_common_factors():
    poly = ratio(x * a + y * a + a**2 * x * y - 1)
    assert length(Compactor(RING).term(poly)) < length(RING.term(poly))


def test_a_hill_denominator_is_not_factored():
    assert to_expr(Compactor(RING).term(ratio(x / (a**3 + x**3)))) == x / (a**3 + x**3)


@quick
@given(fractions)
def test_cleared_factors_are_polynomials_that_hold_the_numerator(f):
    factors = [to_expr(factor) for factor in numerator_factors(to_term(1 + 1 / (x + f**2)), "x")]
    assert all(factor.is_polynomial(x) for factor in factors)
    rest = ratio(sympy.Mul(*factors)) / Ratio.of(ratio(1 + 1 / (x + f**2)).numerator)
    assert rest.denominator.degrees()[0] == 0


@quick
@given(polynomials, st.tuples(*[st.integers(1, 7)] * 3), st.tuples(*[st.sampled_from([-5, -1, 0, 1, 2])] * 3))
def test_the_sign_of_the_coefficients_holds_the_sign_of_each_value(p, masks, point):
    domains = [mask | signs.sign_of(number) for mask, number in zip(masks, point, strict=True)]
    assert coefficient_sign(ratio(p).numerator, domains) & signs.sign_of(
        p.subs(zip(SYMBOLS, point, strict=True))
    )


@quick
@given(polynomials)
def test_a_pseudo_remainder_vanishes_just_for_multiples(p):
    divisor = ratio(a * x**2 + y * x + 1).numerator
    assert pseudo_remainder(ratio(p).numerator * divisor, divisor, 0).is_zero()
    assert pseudo_remainder(ratio(p).numerator * divisor + 1, divisor, 0).degrees()[0] == 0


@quick
@given(polynomials, polynomials, st.sampled_from([1, -2 * a / 3, x - a, (y + a) ** 2]))
def test_the_quick_factorisation_is_flints(p, q, r):
    poly = ratio(p * q * r).numerator
    found, expected = ((c, sorted(map(str, powers))) for c, powers in (factorisation(poly), poly.factor()))
    assert found == expected


@pytest.mark.parametrize(
    "f",
    [
        (x**2 + y**2) * (x**2 + a**2 * y**2),
        x**4 + 4 * y**4,
        ((y - 6) * x**2 + 1) * (x**2 + y**3),  # the first factor is constant where the image is taken
        (x**300 + y**2) * (x**2 - 2) ** 2,
    ],
)
def test_a_polynomial_that_is_linear_in_nothing_is_factored_as_by_flint(f):
    poly = ratio(f).numerator
    assert sorted(map(str, factorisation(poly)[1])) == sorted(map(str, poly.factor()[1]))


def test_equal_formulas_are_one_object_also_after_a_journey():
    formula = all_of([positive(to_term(x + y)), any_of([zero(to_term(x - a)), positive(to_term(a - y))])])
    assert pickle.loads(pickle.dumps(formula)) is formula is not any_of(formula.parts)


def test_threads_that_build_one_term_get_one_object():
    def build(_):
        return [variable(f"shared {k}") + 1 for k in range(10_000)]

    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(build, range(4))
    assert all(terms == first for terms in others)


def test_coefficients_are_collected_by_their_exponents():
    parts = collected(ratio(a * x * y + 2 * x * y + a).numerator, [0, 1])
    assert {key: to_expr(RING.term(part)) for key, part in parts.items()} == {(1, 1): a + 2, (0, 0): a}


@pytest.mark.parametrize(
    "f",
    [
        sympy.exp(a * x) / (1 + x),
        x**a * sympy.log(x + y),
        sympy.sqrt(x) * sympy.cos(x * y),
        sympy.tanh(x),
        a**x,
    ],
)
def test_derivatives_of_functions_are_those_of_sympy(f):
    assert float(value(derivative(to_term(f), "x"))) == pytest.approx(float(f.diff(x).subs(POINT)))


def test_a_whole_exponent_makes_a_power_rational():
    assert substitute(to_term(x**a), {"a": 3}) is to_term(x**3)
    assert not substitute(to_term(x ** (a / 2)), {"a": 3}).rational


def test_a_term_is_the_same_object_after_pickling():
    term = to_term(x / (1 + sympy.exp(y)))
    assert pickle.loads(pickle.dumps(term)) is term


def test_an_exponential_is_a_positive_atom_and_a_sine_is_not():
    terms = [to_term(sympy.exp(x)), to_term(sympy.sin(x))]
    assert Atoms("x", "", "", terms).domains() == [signs.POSITIVE, signs.POSITIVE, signs.ANY]


@pytest.mark.parametrize(
    ("f", "value"),
    [(x * y / (x + y) + a, a), (x / (x + y), None), (x * y / (x**2 + y**2), None), (1 / x, None)],
)
def test_a_limit_at_zero_by_zero_exists_only_if_every_path_agrees(f, value):
    found = limit(ratio(f), [0, 1], [signs.POSITIVE] * 3)
    assert (found.value, bool(found.apart)) == (value and ratio(value), value is None)


def test_a_limit_that_the_paths_only_suggest_is_not_given():
    found = limit(ratio(x**3 / (x - y + x * y)), [0, 1], [signs.POSITIVE] * 3)
    assert (found.value, found.apart) == (None, [])


def test_a_null_vector_is_annihilated_by_the_other_rows():
    matrix = sympy.Matrix([[x, 1, a], [y, a, 0], [1, 1, 1]])
    vector = null_vector([list(map(ratio, row)) for row in matrix.tolist()], 2)
    image = matrix * sympy.Matrix([to_expr(RING.term(part)) for part in vector])
    assert [sympy.cancel(part) for part in image[:2]] == [0, 0]
    assert null_vector([[ratio(0), ratio(1)], [ratio(1), ratio(1)]], 1) is None
