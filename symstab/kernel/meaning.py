"""The fields, faces and relations of an assertion, with its values put in."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from flint import fmpq

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import fraction, powers_of
from symstab.algebra.continuity import limit
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    conjuncts,
    defined,
    failing,
    has_sign,
    in_doubt,
    negation,
    nonnegative,
    placed,
    signs_by_form,
)
from symstab.algebra.rational import Ring
from symstab.algebra.term import (
    NIL,
    Term,
    as_term,
    nodes,
    pruned,
    rebuild,
    replacer,
    substitute,
    total,
    variable,
)
from symstab.errors import OutOfReach
from symstab.kernel.assertion import (
    VANISHING,
    Assertion,
    Clause,
    Junction,
    Kind,
    Leaf,
    Predicate,
    Relation,
    by_leaves,
    counted,
    leaves_of,
    looked_at,
    predicates,
)
from symstab.kernel.hypotheses import require
from symstab.kernel.local.statements import local, narrowed, unfolded
from symstab.kernel.scopes import require_scopes
from symstab.system.boundary import divisors
from symstab.system.face import Face, face_of
from symstab.system.field import Field


@dataclass(frozen=True)
class Compared:
    """A relation is `formula`, and has a value within `domain`, except that nothing is known in `doubt`.

    In `missing` it speaks of a Jacobian that does not exist, and is false.
    """

    sides: tuple[tuple[Term, Term], ...]
    formula: Formula
    domain: Formula
    doubt: Formula
    missing: Formula


def _limit(node: Term, real: Collection[str]) -> tuple[Term, Term]:
    """Return the value of a `limit` node, and a term that is defined wherever that value is the right one."""
    source, *needed = node.args
    origin = {name: NIL for name in sorted(source.variables) if name.endswith(VANISHING)}
    proviso = total(NIL * term for term in needed)
    if not source.rational or not origin or fraction(source)[1] is NIL:
        return substitute(source, origin), proviso
    ring = Ring(sorted(source.variables))
    domains = [signs.ANY if name in real else signs.POSITIVE for name in ring.names]
    found = limit(ring.ratio(source), [ring.index[name] for name in origin], domains)
    if found.value is None:
        return NIL, 1 / NIL
    domain = total(NIL / d for d in divisors([source]) if d.variables.isdisjoint(origin))
    moving = (d for d in divisors([source]) if not d.variables.isdisjoint(origin))
    written = [total(c**2 for c in powers_of(fraction(d)[0], *origin).values()) for d in moving]
    return ring.term(found.value) + domain, total(
        NIL / guard for guard in (*map(ring.term, found.guards), *written)
    )


@lru_cache(maxsize=256)
def _resolved(field: Field, values: tuple[tuple[str, fmpq], ...]) -> Field:
    field = field.fixing({name: value for name, value in values if name not in field.states})
    limits = {node: _limit(node, field.real) for node in nodes(field.rates) if node.op == "limit"}
    field = replace(
        field, rates=tuple(map(replacer({n: a + NIL * b for n, (a, b) in limits.items()}), field.rates))
    )
    return replace(field, doubt=failing(field.meaningful)) if limits else field


class Meaning:
    def __init__(self, assertion: Assertion) -> None:
        require_scopes(assertion)
        self.assertion, self.values = assertion, dict(assertion.values)
        self.kinds = list(dict.fromkeys([*looked_at(*assertion.clauses), *counted(*assertion.clauses)]))
        self._fix = replacer(self.values)
        self._real, self._unknowns = set(assertion.real), dict[str, object]()
        self.compared, self._linear = cache(self._compared), cache(self._quantities)
        self.face, self.bounding = cache(self._face), cache(self._bounding)

    @property
    def real(self) -> frozenset[str]:
        return frozenset(self._real)

    @property
    def names(self) -> frozenset[str]:
        """Every variable of the claim, coordinates included."""
        return self.assertion.names.union(self._unknowns)

    @property
    def determined(self) -> frozenset[str]:
        """The variables that stand for coordinates of steady states."""
        return frozenset(name for name, owner in self._unknowns.items() if owner)

    def field(self, subject: Kind | Predicate) -> Field:
        return _resolved(subject.field, self.assertion.values)

    def whole_face(self, kind: Kind) -> Face:
        """Return the face of a kind, without its further conditions."""
        return face_of(self.field(kind), kind.support)

    def _face(self, kind: Kind) -> Face:
        face = self.whole_face(kind)
        return face_of(narrowed(face.field, self.selection(kind)), kind.support) if kind.such else face

    def selection(self, kind: Kind) -> Formula:
        """Return the conditions of `where` as one formula in the states."""
        face = self.whole_face(kind)

        def exactly(leaf: Leaf, truth: bool) -> Formula:
            domain: Formula = TRUE
            if isinstance(leaf, Relation):
                found = self.compared(leaf)
                is_exact, domain, formula = found.doubt == FALSE, found.domain, found.formula
            elif leaf.name == "near":
                is_exact, formula = True, self.box(leaf)
            else:  # the Jacobian's formula must be the Jacobian at every steady state
                bounds, is_regular = local(leaf.name, face), face.jacobian and face.exceptional == FALSE
                is_smooth = is_regular and set(conjuncts(face.smooth)) <= set(conjuncts(face.steady))
                is_exact, formula = bool(is_smooth and bounds.sure == bounds.possible), bounds.sure
            require(is_exact, "an exact formula for a condition of `where` at such a steady state")
            return all_of([domain, formula if truth else negation(formula)])

        return by_leaves(Junction("and", kind.such), True, exactly, all_of, any_of)

    def _bounding(self, leaf: Predicate) -> tuple[Kind, Kind]:
        """Return kinds whose steady states are surely, and possibly, points of this bifurcation."""
        kind, point = leaf.kind, leaf.bifurcation
        assert kind and point
        parameter = point.parameter
        values = tuple(pair for pair in self.assertion.values if pair[0] != parameter)
        others = Meaning(replace(self.assertion, values=values, free=(*self.assertion.free, parameter)))
        (low, high), doubt, _ = others.resolved([point.low, point.high])
        if doubt != FALSE:
            raise OutOfReach("the value of the parameter is known only for generic values of the others")
        sure, possible = unfolded(
            others.whole_face(kind), others.selection(kind), replace(point, low=low, high=high)
        )
        support = (*kind.support, *[parameter] * (parameter not in sure.real))
        label = f"{kind.label} at bifurcation {predicates(*self.assertion.clauses).index(leaf) + 1}"
        return Kind(label, sure, support), Kind(label, possible, support)

    def unknown(self, name: str, owner: object, *, real: bool) -> Term:
        """Return a variable of the kernel's own. Its name is made of labels, which users choose."""
        require(
            self._unknowns.setdefault(name, owner) == owner, "that the equilibria's names can be told apart"
        )
        self._real.update([name] if real else [])
        return variable(name)

    def coordinates(self, kind: Kind, copy: str = "") -> dict[str, Term]:
        """Return a variable or zero for each state. A `copy` names another steady state of the same kind."""
        face, owner = self.whole_face(kind), (kind.label, kind.field.states, copy)
        return {
            x: NIL
            if sign == signs.ZERO
            else self.unknown(f"{x}[{kind.label}{copy}]", owner, real=sign != signs.POSITIVE)
            for x, sign in zip(face.field.states, face.pattern, strict=True)
        }

    def at(self, kind: Kind, formula: Formula, copy: str = "") -> Formula:
        return placed(formula, self.coordinates(kind, copy))

    def jacobian(self, kind: Kind) -> list[list[Term]] | None:
        rows, there = self.whole_face(kind).jacobian, replacer(self.coordinates(kind))
        return rows and [list(map(there, row)) for row in rows]

    def _quantities(self, kind: Kind, whole: bool) -> list[Term]:
        """Return the Jacobian's entries, and if `whole` the A_k and the Δ_k after them."""
        rows = self.jacobian(kind) or []
        polynomial = hurwitz.charpoly(rows) if whole else [1]
        determinants = (hurwitz.hurwitz_determinant(polynomial, k) for k in range(2, len(polynomial) - 1))
        return [*(entry for row in rows for entry in row), *map(as_term, (*polynomial[1:], *determinants))]

    def resolved(self, terms: Iterable[Term]) -> tuple[list[Term], Formula, Formula]:
        """Return terms without deferred nodes, where they may be wrong, and where they lack a Jacobian."""
        doubts, missing, kinds = [], [], {kind.label: kind for kind in self.kinds}

        @cache
        def value(node: Term) -> Term:
            if node.op in ("entry", "linear"):
                require(node.value[0] in kinds, "that a Jacobian is that of an equilibrium of the claim")
                kind, position = kinds[node.value[0]], node.value[1]
                face = self.face(kind)
                if node.op == "entry" or (
                    face.jacobian and set(conjuncts(face.smooth)) <= set(conjuncts(face.steady))
                ):
                    doubts.append(self.at(kind, failing(face.smooth)))
                    missing.append(self.at(kind, face.rough) if node.op == "entry" else FALSE)
                    return (
                        self._linear(kind, position >= len(face.pattern) ** 2)[position]
                        if face.jacobian
                        else NIL
                    )
                return value(node.args[0])
            if node.op == "limit":
                found, proviso = _limit(Term("limit", tuple(map(value, node.args))), self.real)
                doubts.append(negation(in_doubt(defined([proviso]), signs_by_form((), self.real))))
                return found
            return rebuild(node, list(map(value, node.args))) if node.args else self._fix(node)

        for kind in self.kinds:
            self.coordinates(kind)  # which of them take any sign
        return list(map(value, terms)), any_of(doubts), any_of(missing)

    def _compared(self, relation: Relation) -> Compared:
        terms, doubt, missing = self.resolved(side for pair in relation.sides for side in pair)
        sides = tuple(zip(terms[::2], terms[1::2], strict=True))
        formula = all_of(has_sign(pruned(left - right), relation.allowed) for left, right in sides)
        domain = in_doubt(defined(terms), signs_by_form((), self.real))
        return Compared(tuple((pruned(a), pruned(b)) for a, b in sides), formula, domain, doubt, missing)

    def doubt(self, clauses: Iterable[Clause]) -> Formula:
        return any_of(self.compared(leaf).doubt for leaf in leaves_of(*clauses) if isinstance(leaf, Relation))

    def box(self, near: Predicate) -> Formula:
        """Return the condition on the states that they agree with the printed values."""
        return all_of(nonnegative(a - b) for r in near.inner if isinstance(r, Relation) for a, b in r.sides)
