"""Where the eigenvalues lie, by formulas that are exact for small blocks and bounds for large ones.

A polynomial is [1, A_1, …, A_n], and Δ_k is its k-th Hurwitz determinant.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from symstab.algebra import hurwitz
from symstab.algebra.formula import (
    TRUE,
    Formula,
    all_of,
    any_of,
    failing,
    negation,
    negative,
    nonnegative,
    nonpositive,
    nonzero,
    positive,
)
from symstab.algebra.term import ONE, Term, as_term, total
from symstab.system import stability


@dataclass(frozen=True)
class Between:
    """A property holds wherever `sure` does, and only where `possible` does."""

    sure: Formula
    possible: Formula

    def __invert__(self) -> Between:
        return Between(negation(self.possible), negation(self.sure))


def exact(formula: Formula) -> Between:
    return Between(formula, formula)


def both(parts: Iterable[Between]) -> Between:
    listed = list(parts)
    return Between(all_of(part.sure for part in listed), all_of(part.possible for part in listed))


def either(parts: Iterable[Between]) -> Between:
    listed = list(parts)
    return Between(any_of(part.sure for part in listed), any_of(part.possible for part in listed))


def provided(hypothesis: Formula, conclusion: Between) -> Between:
    """Return what a theorem tells: its conclusion where its hypothesis holds, and nothing elsewhere."""
    return Between(all_of([hypothesis, conclusion.sure]), any_of([failing(hypothesis), conclusion.possible]))


def delta(polynomial: Sequence[Term], order: int) -> Term:
    return as_term(hurwitz.hurwitz_determinant(polynomial, order)) if order > 0 else ONE


def squared_frequency(polynomial: Sequence[Term]) -> tuple[Term, Term]:
    """Return c as a fraction, if the polynomial is (λ² + c)·Q, which is so exactly when Δ_(n−1) = 0.

    That is Orlando's formula. Δ_(n−2) is then Q's last Hurwitz determinant, so it is zero exactly when
    Q has the root 0 or two roots that add up to 0 (Gantmacher, The Theory of Matrices II, XV.7).
    """
    size = len(polynomial) - 1
    if size < 4:
        return polynomial[2], ONE
    return polynomial[-1] * delta(polynomial, size - 3), delta(polynomial, size - 2)


def hyperbolic(polynomial: Sequence[Term]) -> Between:
    """No root is on the imaginary axis exactly when A_n ≠ 0, and there is no factor λ² + c with c > 0."""
    size, regular = len(polynomial) - 1, nonzero(polynomial[-1]) if len(polynomial) > 1 else TRUE
    if size < 2:
        return exact(regular)
    (above, below), apart = squared_frequency(polynomial), nonzero(delta(polynomial, size - 1))
    possible = all_of([regular, any_of([apart, nonpositive(above * below)])])
    return Between(
        possible if size < 4 else all_of([regular, any_of([apart, negative(above * below)])]), possible
    )


def real_roots(polynomial: Sequence[Term]) -> Between:
    """All roots are real exactly when the Hankel matrix of their power sums is semidefinite (Hermite).

    Positive leading minors suffice for that, and none may be negative. Up to a cubic, the last decides.
    """
    size, sums = len(polynomial) - 1, [as_term(len(polynomial) - 1)]
    for k in range(1, 2 * size - 1):
        earlier = total(polynomial[i] * sums[k - i] for i in range(1, min(k, size + 1)))
        sums.append(-earlier - (polynomial[k] * k if k <= size else 0))
    minors = [as_term(hurwitz.determinant([sums[i : i + k] for i in range(k)])) for k in range(2, size + 1)]
    if size < 4:
        return exact(all_of(map(nonnegative, minors[-1:])))
    return Between(all_of(map(positive, minors)), all_of(map(nonnegative, minors)))


def located(name: str, matrix: list[list[Term]]) -> Between:
    """A source is stable in reversed time. A node is either, with only real roots; a focus has others."""
    polynomials = stability.block_polynomials(matrix)
    if name in ("stable", "unstable", "saddle"):
        return exact(stability.exactly(name, matrix))
    if name == "hyperbolic":
        return both(map(hyperbolic, polynomials))
    source = stability.stable([hurwitz.reflected(polynomial) for polynomial in polynomials])
    if name == "source":
        return exact(source)
    is_real = both(map(real_roots, polynomials))
    return both(
        [exact(any_of([stability.stable(polynomials), source])), is_real if name == "node" else ~is_real]
    )
