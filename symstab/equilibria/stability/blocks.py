"""The Jacobian at a family of equilibria: named entries, blocks, and the signs of the Hurwitz quantities."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy

from symstab.algebra import hurwitz, signs
from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import FALSE, TRUE, Formula, Sign, all_of, has_sign, positive, variables_of, zero
from symstab.algebra.hermite import hurwitz_determinants
from symstab.algebra.patterns import is_metzler, is_sign_stable
from symstab.algebra.polynomial import coefficient_sign, factorisation
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import NIL, Term, as_term, replacer, variable
from symstab.equilibria.existence.region import Region
from symstab.equilibria.notation import unused_stem
from symstab.prove import Effort, Problem, prove

_EXPANDED_STATES = 4  # in a larger block, the Hurwitz quantities stay in the named entries
_PATTERN_STATES = 6  # in a larger block, not even the signs of the A_k are looked for
_MATRIX_TERMS = 6000  # a bound on the terms of a determinant that is multiplied out
_QUANTITY_TERMS = 350
_EXPLICIT_LENGTH = 26


@dataclass(frozen=True, eq=False)
class Quantity:
    """Something that must be positive for stability. It has a `name`, a form `in_names` of the entries, and
    a `value` in the states.

    `known` holds its possible signs, and `explicit` is "it is positive" in a short form, if there is one.
    """

    name: Term
    in_names: Term
    value: Term
    known: int
    explicit: Formula | None

    @property
    def is_open(self) -> bool:
        return self.condition not in (TRUE, FALSE)

    @property
    def condition(self) -> Formula:
        if self.known == signs.POSITIVE or not self.known & signs.POSITIVE:
            return TRUE if self.known == signs.POSITIVE else FALSE
        return self.explicit or positive(self.name)

    @property
    def stated(self) -> Formula:
        """That it is positive, with no name in it."""
        return self.explicit or positive(self.value)

    @property
    def level(self) -> Term:
        """A short term, with no name in it, that vanishes where the quantity does."""
        return self.explicit.term if isinstance(self.explicit, Sign) else self.value

    def vanishing(self, sides: Sequence[Quantity] = ()) -> Formula:
        """Return that it is zero while others are positive, with no name in it."""
        return all_of([zero(self.level), *(side.stated for side in sides if side.known != signs.POSITIVE)])


@dataclass(frozen=True)
class Entries:
    """The Jacobian in the states `states`, with its entries in their shortest forms, signs and names."""

    region: Region
    states: Sequence[str]
    values: list[list[Ratio]]
    taken: Collection[str]
    facts: dict[Formula, bool] = field(
        default_factory=dict
    )  # comparisons of entries, and whether each is proved

    @cached_property
    def signs(self) -> list[list[int]]:
        return [[self.region.sign(entry) for entry in row] for row in self.values]

    @cached_property
    def names(self) -> list[list[Term]]:
        size = len(self.values)
        joint = "_" if size > 9 else ""
        stem = unused_stem("abcj", self.taken, (f"{i + 1}{j + 1}" for i in range(size) for j in range(size)))
        return [
            [
                NIL if entry.is_zero() else variable(f"{stem}_{i + 1}{joint}{j + 1}")
                for j, entry in enumerate(row)
            ]
            for i, row in enumerate(self.values)
        ]

    @cached_property
    def named(self) -> dict[Term, tuple[Term, int]]:
        """Each name's value and signs."""
        return {
            name: (self.region.term(value), sign)
            for rows in zip(self.names, self.values, self.signs, strict=True)
            for name, value, sign in zip(*rows, strict=True)
            if name is not NIL
        }

    @cached_property
    def spelled(self) -> Callable[[Term], Term]:
        """Puts each entry's value for its name."""
        return replacer({name: value for name, (value, _) in self.named.items()})

    def proves(self, goal: Formula, given: Formula = TRUE) -> bool:
        """Say whether a goal, with no name in it, is proved on the family."""
        if isinstance(goal, Sign) and length(goal.term) <= _QUANTITY_TERMS:
            value = self.region.locus.frame.atoms.ratio(goal.term)
            if any(
                signs.within(self.region.sign(form), goal.allowed) for form in self.region.locus.forms(value)
            ):
                return True
        return self.region.proves(goal, given)

    def implies(self, given: Formula, goal: Formula) -> bool:
        """Say whether a goal in the names follows from the signs of the entries and what is given."""
        names = variables_of(all_of([given, goal]))
        known = [
            has_sign(x, sign) for x, (_, sign) in self.named.items() if x.value in names and sign != signs.ANY
        ]
        return prove(Problem(all_of([given, *known]), goal, names), Effort.QUICK) is not None

    def pattern_sign(self, term: Term) -> int:
        """Return the signs that a polynomial in the names can have, from the signs of the entries alone."""
        ring = Ring(sorted(term.variables))
        domains = [self.named.get(variable(name), (NIL, signs.ANY))[1] for name in ring.names]
        return coefficient_sign(ring.ratio(term).numerator, domains)

    def quantity(self, name: Term, in_names: Term, value: Ratio | None, *, expand: bool = True) -> Quantity:
        """Find what is known of a quantity, which is `in_names` in the entries and `value` multiplied out."""
        region, spelled = self.region, self.spelled(in_names)
        known = self.pattern_sign(in_names) if expand else signs.ANY
        if known == signs.POSITIVE or not known & signs.POSITIVE or not expand:
            return Quantity(name, in_names, spelled, known, None)
        explicit = None
        if value is not None:
            simplest = region.simplest(value, signs.POSITIVE)
            if not simplest.factors:
                sign = (
                    signs.POSITIVE if simplest.is_true else signs.NEGATIVE if simplest.allowed else signs.ZERO
                )
                return Quantity(name, in_names, spelled, sign, None)
            explicit = region.formula(simplest) if simplest.length <= _EXPLICIT_LENGTH else None
        holds = region.decides(explicit or positive(spelled))
        known = known if holds is None else signs.POSITIVE if holds else signs.NONPOSITIVE
        return Quantity(name, in_names, spelled, known, explicit)


@dataclass(frozen=True)
class Spectrum:
    """One block of the Jacobian. `stem` names the coefficients of its characteristic polynomial."""

    entries: Entries
    indices: list[int]
    stem: str
    delta: str
    _found: dict[tuple[str, int], Quantity] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.indices)

    @cached_property
    def names(self) -> list[Term]:
        """Those of the entries that are not zero."""
        return [x for row in hurwitz.submatrix(self.entries.names, self.indices) for x in row if x is not NIL]

    def knowing(self, quantity: Quantity) -> Spectrum:
        """Return the same block, in which one more quantity is known to be positive."""
        sure = replace(quantity, known=signs.POSITIVE, explicit=None)
        return replace(self, _found={key: sure if q is quantity else q for key, q in self._found.items()})

    @cached_property
    def pattern(self) -> list[list[int]]:
        return hurwitz.submatrix(self.entries.signs, self.indices)

    @cached_property
    def polynomial(self) -> list[Term]:
        """The characteristic polynomial in the named entries."""
        return list(map(as_term, hurwitz.charpoly(hurwitz.submatrix(self.entries.names, self.indices))))

    @cached_property
    def symbols(self) -> list[Term]:
        if self.size == 1:
            return self.polynomial
        return [as_term(1), *(variable(f"{self.stem}_{k}") for k in range(1, self.size + 1))]

    @cached_property
    def values(self) -> list[Ratio] | None:
        """The characteristic polynomial multiplied out, if that is short."""
        matrix, terms = hurwitz.submatrix(self.entries.values, self.indices), 1
        for row in matrix:
            terms *= sum(len(entry) for entry in row if not entry.is_zero())
        if self.size > _EXPANDED_STATES or terms > _MATRIX_TERMS:
            return None
        return [matrix[0][0] * 0 + coefficient for coefficient in hurwitz.charpoly(matrix)]

    @cached_property
    def _determinants(self) -> list[Term]:
        return list(map(as_term, hurwitz_determinants(self.polynomial)))

    def coefficient(self, k: int) -> Quantity:
        if ("A", k) not in self._found:
            value = self.values[k] if self.values and len(self.values[k]) <= _QUANTITY_TERMS else None
            self._found["A", k] = self.entries.quantity(
                self.symbols[k], self.polynomial[k], value, expand=self.size <= _PATTERN_STATES
            )
        return self._found["A", k]

    def determinant(self, k: int) -> Quantity:
        if k == 1:
            return self.coefficient(1)
        if ("Δ", k) not in self._found:
            value, cubic = None, self.values if self.size == 3 else None
            if cubic and len(cubic[1]) * len(cubic[2]) <= _QUANTITY_TERMS:
                value = hurwitz.hurwitz_determinant(cubic, k)
            in_names = self._determinants[k]
            name = variable(f"{self.delta}{k}")
            self._found["Δ", k] = self.entries.quantity(
                name, in_names, value, expand=self.size <= _EXPANDED_STATES
            )
        return self._found["Δ", k]

    @cached_property
    def is_sign_stable(self) -> bool:
        return self.size > 2 and is_sign_stable(self.pattern)

    @cached_property
    def quantities(self) -> list[Quantity]:
        """Quantities that are all positive exactly when the block is stable."""
        if self.is_sign_stable:
            return []
        if self.size > 2 and is_metzler(self.pattern):
            return [self.coefficient(k) for k in range(1, self.size + 1)]
        coefficients, determinants = hurwitz.lienard_chipart(self.size)
        return [*map(self.coefficient, coefficients), *map(self.determinant, determinants)]

    @property
    def criterion(self) -> str:
        if self.is_sign_stable:
            return "The signs of the entries make this block stable (a diagonal Lyapunov function)."
        if self.size > 2 and is_metzler(self.pattern):
            return (
                "No entry off the diagonal is negative, so positive coefficients suffice (Perron-Frobenius)."
            )
        return [
            "The entry is an eigenvalue.",
            "The trace and the determinant decide.",
            "The Routh-Hurwitz criterion decides, in the form of Liénard and Chipart.",
        ][min(self.size, 3) - 1]

    @property
    def eigenvalues(self) -> tuple[sympy.Expr, ...]:
        region = self.entries.region
        if self.size == 1:
            return (to_expr(region.term(self.entries.values[self.indices[0]][self.indices[0]])),)
        if self.size > 2:
            return ()
        if self.values and (root := _square_root(self.values[1] ** 2 - self.values[2] * 4)) is not None:
            return tuple(to_expr(region.term((root * side - self.values[1]) / 2)) for side in (-1, 1))
        first = 0 if self.coefficient(1).known == signs.ZERO else to_expr(self.symbols[1])
        spread = sympy.sqrt(first**2 - 4 * to_expr(self.symbols[2]))
        return (-first - spread) / 2, (-first + spread) / 2


def _square_root(value: Ratio) -> Ratio | None:
    constant, powers = factorisation(value.numerator * value.denominator)
    if any(order % 2 for _, order in powers) or constant < 0 or not (constant.p * constant.q).is_square():
        return None
    return Ratio.of((value.numerator * value.denominator).sqrt(), value.denominator)


def spectra(
    region: Region, states: Sequence[str], jacobian: Sequence[Sequence[Term]], taken: Collection[str]
) -> list[Spectrum]:
    """Simplify the Jacobian by the family's formulas, and split it into blocks, smallest first."""
    ratio = region.locus.frame.atoms.ratio
    values = [[region.locus.shortest(ratio(entry)) for entry in row] for row in jacobian]
    entries, found, names = Entries(region, states, values, taken), [], set(taken)
    for indices in sorted(hurwitz.irreducible_blocks(values), key=len):
        orders = range(1, len(indices) + 1)
        stem = unused_stem("ABCDFG", names, orders)
        delta = unused_stem(["Delta", "Theta", "Omega", "Xi"], names, orders)
        names |= {f"{name}{k}" for name in (stem, delta)[: len(indices) - 1] for k in orders}
        found.append(Spectrum(entries, indices, stem, f"{delta}_"))
    return found
