"""Write a formula or a condition in the names that make it shortest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import compress
from operator import ne

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.display.compact import Compactor, is_loss, length
from symstab.algebra.display.factors import factored
from symstab.algebra.formula import Formula, Sign, has_sign, map_atoms, negative, positive
from symstab.algebra.polynomial import Poly, degree, degrees, is_mixed, terms_of, used
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import ONE, Term, nodes, product, substitute, variable
from symstab.naming.glossary import STRICT, Glossary

_LONGEST = 1500  # terms of a value that is worked on
_FACTORED = 300
_CLOSED_ROLES = ("coefficient", "discriminant", "coordinate")  # never sought within a formula


@dataclass(frozen=True)
class Rewriter:
    """A name n that is linear in some variable v gives v in terms of n. Putting that in closes the name.

    Each result equals the term wherever that is defined, and is defined there.
    """

    glossary: Glossary
    _known: dict[tuple[Term, bool, int], Term] = field(default_factory=dict)

    def short(self, term: Term, *, states: bool = True) -> Term:
        """Return the shortest form found. Without `states`, names that hold states are left as they are."""
        key = term, states, len(self.glossary.names)
        if key not in self._known:
            self._known[key] = term  # for a factor that leads back here
            self._known[key] = self._short(term, states) if term.args else term
        return self._known[key]

    def _short(self, term: Term, states: bool) -> Term:
        glossary = self.glossary
        symbols = self._candidates(term, states)
        atoms = glossary.atoms([term], symbols)
        best = atoms.ratio(term)
        if len(best) > _LONGEST:
            return term
        pivots = [pivot for symbol in symbols for pivot in self._pivots(symbol, atoms)]
        cost = self._cost(best, atoms)
        while True:
            moves = [(self._cost(form, atoms), form) for form in self._moves(best, pivots, atoms, states)]
            lower, form = min(moves, key=lambda option: option[0], default=(cost, best))
            if lower >= cost:
                break
            cost, best = lower, form
        constant, powers = factored(best) if len(best) <= _FACTORED else (1, [])
        options = [self.written(best, atoms), term]
        if len(powers) > 1 and any(len(factor) > 1 for factor, _ in powers):
            parts = product(
                [constant, *(self.short(atoms.term(factor), states=states) ** k for factor, k in powers)]
            )
            again = glossary.atoms([parts])
            options.append(self.written(again.ratio(parts), again))
        return min(options, key=self.length)

    def _candidates(self, term: Term, states: bool) -> list[str]:
        glossary, base = self.glossary, self.glossary.opened(term).variables
        return [
            symbol
            for symbol, name in glossary.names.items()
            if name.role not in _CLOSED_ROLES
            and glossary.value(symbol).args
            and glossary.opened(variable(symbol)).variables <= base
            and (states or not glossary.varies(variable(symbol)))
            and not glossary.is_frozen(symbol)
        ]

    def _pivots(self, symbol: str, atoms: Atoms) -> Iterator[tuple[int, set[int], int, Ratio]]:
        """Yield the name's index, the variables of its value, and one of them with its formula."""
        glossary, own = self.glossary, atoms.ring.index[symbol]
        value = atoms.ratio(glossary.value(symbol))
        *_, spread = glossary.openings(value, atoms, varying=True)
        for form in [value] if spread == value else [value, spread]:
            relation = form.numerator - form.denominator * atoms.ring.generator(symbol)
            inner = set(used(relation)) - {own}
            for index in (index for index in sorted(inner) if degree(relation, index) == 1):
                lead = relation.derivative(index)
                if lead.derivative(own).is_zero() and glossary.is_definite(atoms.term(lead)):
                    yield own, inner, index, Ratio.of(-relation.subs({index: 0}), lead)

    def _moves(
        self, value: Ratio, pivots: list[tuple[int, set[int], int, Ratio]], atoms: Atoms, states: bool
    ) -> Iterator[Ratio]:
        present = {*used(value.numerator), *used(value.denominator)}
        changes = [
            (index, formula)
            for own, inner, index, formula in pivots
            if index in present
            and len(inner - present) <= (len(inner) - 1 if own in present else len(inner) > 3)
        ]
        closed = [i for i in sorted(present) if atoms.ring.names[i] in self.glossary.names]
        closed = [i for i in closed if states or not self.glossary.varies(variable(atoms.ring.names[i]))]
        changes += [(i, atoms.ratio(self.glossary.value(atoms.ring.names[i]))) for i in closed]
        for index, formula in changes:
            order = max(degree(value.numerator, index), degree(value.denominator, index))
            is_small = len(value) * (len(formula) - 1) ** order <= 40 * _LONGEST
            if is_small and len(form := value.substitute(index, formula)) <= len(value) + 1:
                yield form
        for form in self.glossary.openings(value, atoms, varying=None if states else False) if closed else ():
            if len(form) <= len(value) + 3:
                yield form
            if len(form) > _LONGEST:
                break

    def _cost(self, value: Ratio, atoms: Atoms) -> float:
        """Count the symbols of the factored form, where a monomial may cancel within a sum."""
        if len(value) > _FACTORED:
            return 20.0 * len(value)
        weights = [self._weight(name) for name in atoms.ring.names]

        def size(poly: Poly, below: Sequence[int] = ()) -> float:
            return sum(
                max(sum(compress(weights, map(ne, powers, below) if below else powers)) + (abs(c) != 1), 0.9)
                for powers, c in terms_of(poly)
            )

        factors = [factor for factor, _ in factored(value)[1]]
        whole = sum(
            size(f) + 0.3 * is_mixed(f) + len(f) * (len(f) > 3) * any(weights[i] < 1 for i in used(f))
            for f in factors
        )
        longest = max(
            (f for f in factors if (value.numerator % f).is_zero()), key=len, default=value.numerator
        )
        below = value.denominator.term_content()
        below = below.subs({index: 1 for index in used(below) if degree(longest, index) < 1})
        if below.is_constant() or len(longest) == 1:
            return whole
        return min(whole, whole - size(longest) - size(below) + size(longest, degrees(below)))

    def _weight(self, symbol: str) -> float:
        name = self.glossary.names.get(symbol)
        if name is None:
            return 1.0
        return (
            0.6 if name.role == "threshold" else 1.2 if name.shown else 1.0 if name.role == "given" else 1.01
        )

    def length(self, term: Term) -> float:
        """Count the symbols that a reader sees. A threshold tells more than it costs."""
        names = [self.glossary.names[s] for s in term.variables if s in self.glossary.names]
        shown = substitute(term, {name.symbol: name.shown for name in names if name.shown})
        parts = [part for node in nodes([shown]) if node.op == "add" for part in node.args]
        clutter = sum(0.2 * is_loss(part) + (part.op == "pow" and part.value < 0) for part in parts)
        return length(shown) + clutter - 0.5 * sum(name.role == "threshold" for name in names)

    def written(self, value: Ratio, atoms: Atoms) -> Term:
        """Write a value as one fraction, or as a sum of fractions if that is shorter."""

        def sign(poly: Poly) -> int:
            return (
                self.glossary.sign(atoms.shown(atoms.ring.expanded(poly))) if len(poly) <= 60 else signs.ANY
            )

        compactor = Compactor(atoms.ring, sign)
        if len(value.numerator) == 1:
            return atoms.shown(
                atoms.ring.expanded(value.numerator) / compactor.term(value.denominator, gain=False)
            )
        options = [compactor.term(value)]
        below = value.denominator.term_content()
        if not below.is_constant() and len(value) <= _FACTORED:
            sums = [factor for factor, order in factored(value)[1] if order == 1 and len(factor) > 1]
            for factor in sorted(sums, key=len)[-1:]:
                outer = compactor.term(value / Ratio.of(factor, below), gain=False)
                side = -1 if is_loss(outer) else 1
                options.append(outer * side * _over_monomial(factor * side, below, atoms.ring))
        return atoms.shown(min(options, key=lambda form: self.length(form) + 0.6 * (form is not options[0])))

    def condition(self, term: Term, allowed: int) -> Formula:
        """Restate that a term, which must be defined, has a sign: without the factors whose sign is known."""
        known = self.glossary.sign(term)
        if signs.within(known, allowed) or not known & allowed:
            return has_sign(ONE, signs.POSITIVE if known & allowed else signs.NEGATIVE)
        if found := self._by_threshold(term, allowed):
            return found
        kept = term
        for _ in range(2):
            atoms = self.glossary.atoms([kept])
            constant, powers = factored(atoms.ratio(kept))
            factors = [(atoms.term(factor), order) for factor, order in powers]
            sure = [signs.power(self.glossary.sign(f), abs(k)) for f, k in factors]
            side = reduce(signs.times, (s for s in sure if s in STRICT), signs.sign_of(constant))
            rest = [f ** (2 - k % 2) for (f, k), s in zip(factors, sure, strict=True) if s not in STRICT]
            kept, allowed = product(map(self.short, rest)), signs.times(allowed, side)
        if kept.op == "add":
            atoms = self.glossary.atoms([kept])
            if not allowed & signs.POSITIVE and atoms.ratio(kept).denominator.is_constant():
                return has_sign(self.written(-atoms.ratio(kept), atoms), signs.negated(allowed))
        return has_sign(kept, allowed)

    def _by_threshold(self, term: Term, allowed: int) -> Formula | None:
        """Return the condition as R > 1 or R < 1, if the term is a multiple of R − 1 with a known sign."""
        glossary = self.glossary
        for name in [name for name in glossary.names.values() if name.role == "threshold"]:
            excess = variable(name.symbol) - 1
            for side in (1, -1):
                if glossary.varies(excess) or glossary.has_point(negative(side * term * excess)):
                    continue
                atoms = glossary.atoms([term, excess])
                for form in glossary.openings(atoms.ratio(term / excess), atoms):
                    if len(form) <= _FACTORED and self._is_unit(form * side, atoms):
                        root = name.shown.args[0] if name.shown else variable(name.symbol)
                        return has_sign(root - 1, signs.times(allowed, signs.sign_of(side)))
        return None

    def _is_unit(self, value: Ratio, atoms: Atoms) -> bool:
        """Say whether a value is positive, and neither its numerator nor its denominator can vanish."""
        above, below = atoms.term(value.numerator), atoms.term(value.denominator)
        if self.glossary.has_point(positive(below)) and self.glossary.has_point(negative(below)):
            return False
        return self.glossary.is_definite(below) and self.glossary.sign(above) == self.glossary.sign(below)

    def restated(self, formula: Formula) -> Formula:
        """Return a formula with each condition in the names, where that is no longer."""

        def of_atom(atom: Sign) -> Formula:
            if len(self.glossary.atoms([atom.term]).ratio(atom.term)) > _FACTORED:
                return atom
            new = self.condition(atom.term, atom.allowed)
            is_better = isinstance(new, Sign) and self.length(new.term) < self.length(atom.term)
            has_names = isinstance(new, Sign) and not new.term.variables.isdisjoint(self.glossary.names)
            return new if is_better and has_names else atom

        return map_atoms(formula, of_atom)


def _over_monomial(above: Poly, below: Poly, ring: Ring) -> Term:
    """Divide each term by a monomial, and take common factors out, treating 1/v as a variable."""
    wide, lowered = Ring([*ring.names, *(f"1/{name}" for name in ring.names)]), degrees(below)
    terms = {}
    for powers, constant in terms_of(above):
        excess = [k - j for k, j in zip(powers, lowered, strict=True)]
        terms[(*(max(k, 0) for k in excess), *(max(-k, 0) for k in excess))] = constant / below.coeffs()[0]
    grouped = Compactor(wide).sum(wide.context.from_dict(terms))
    return substitute(grouped, {f"1/{name}": 1 / variable(name) for name in ring.names})
