"""Read a claim of the spec language as an assertion."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

import sympy
from flint import fmpq
from sympy.core.relational import Relational

from symstab.algebra import signs
from symstab.algebra.formula import all_of, positive, variables_of
from symstab.algebra.symbolic import RELATIONS, name_of, to_formula, to_term
from symstab.algebra.sympy_types import Condition, Expr
from symstab.algebra.term import Term, substitute, total, variable
from symstab.claim import Claim, existential, leaves, plain_names, pointwise, symbols_of
from symstab.kernel.assertion import (
    Assertion,
    Bifurcation,
    Clause,
    Junction,
    Kind,
    Predicate,
    Relation,
    guarded,
    looked_at,
    predicates,
)
from symstab.model import Coordinate, Equilibrium, Model, Statement
from symstab.model.counting import counts_in
from symstab.model.equilibrium import Count, JacobianEntry, ValueAt
from symstab.model.inputs import Printed
from symstab.model.wrappers import Generic
from symstab.system.field import Field

# Beyond this, building SymPy's characteristic polynomial only to recognise it costs more than it saves.
_MAX_RECOGNISED_STATES = 5


@lru_cache(maxsize=64)
def _written(equilibrium: Equilibrium) -> list[Expr]:
    """Return the Jacobian's entries, the A_k and the Δ_k, as a spec gets them."""
    size, found = len(equilibrium.model.states), list(equilibrium.jacobian)
    if size <= _MAX_RECOGNISED_STATES:
        found += [*equilibrium.charpoly[1:], *map(equilibrium.delta, range(2, size))]
    return found


def _box(field: Field, near: Statement) -> tuple[Clause, ...]:
    ends = [
        (variable(x), to_term(v.value), to_term(v.unit))
        for x, v in zip(field.states, near.details, strict=True)
    ]
    sides = tuple(pair for x, value, unit in ends for pair in ((x, value - unit), (value + unit, x)))
    return (Relation(sides, signs.NONNEGATIVE),)


class Reader:
    """What SymPy worked out for generic parameters is read as a node that `Meaning` works out again."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim = (
            claim.replace(statement=sympy.Not(claim.statement, evaluate=False)) if claim.some else claim
        )
        self.kinds: dict[Equilibrium, Kind] = {}
        self._memo: dict[Expr, Term] = {}
        self._clauses: dict[Condition, Clause] = {}
        self._sums: list[tuple[frozenset[Expr], Term]] = []
        for each in (*pointwise(*claim.conditions), *existential(*claim.conditions)):
            label = each.name
            while any(kind.label == label for other, kind in self.kinds.items() if other != each):
                label += (
                    "′"
                    if any(other.model == each.model for other in self.kinds)
                    else f" in {each.model.name}"
                )
            such = tuple(self._condition(part, self.field(each.model)) for part in each.conditions)
            self.kinds.setdefault(each, Kind(label, self.field(each.model), each.support, such))
        for each in dict.fromkeys(
            s.equilibrium for s in symbols_of(*claim.conditions) if isinstance(s, Coordinate)
        ):
            self._recognise(each)

    def field(self, model: Model) -> Field:
        rates, assumed = tuple(map(self.term, model.written)), all_of(map(to_formula, model.assume))
        region = all_of(map(to_formula, model.region))
        used = variables_of(region).union(*(rate.variables for rate in rates))
        names = tuple(p for p in model.root.parameter_names if p in used)
        return Field(model.state_names, rates, names, model.real, assumed, region=region)

    def _condition(self, condition: Condition, field: Field) -> Clause:
        """Read a condition of `where`, which speaks of the steady state in question."""
        if isinstance(condition, Statement):
            return Predicate(
                condition.kind, field, None, _box(field, condition) if condition.kind == "near" else ()
            )
        if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
            return _joined(condition, (self._condition(part, field) for part in condition.args))
        return self.clause(condition)

    def _hypothesis(self, condition: Condition) -> Clause:
        """Read an item of `given` or `iff`, with each parameter at the value of its bifurcation."""
        values = {p: self.term(value) for p, value in self.claim.bifurcation_values.items()}

        def placed(clause: Clause) -> Clause:
            if isinstance(clause, Junction):
                return replace(clause, parts=tuple(map(placed, clause.parts)))
            if isinstance(clause, Relation):
                return replace(
                    clause,
                    sides=tuple((substitute(a, values), substitute(b, values)) for a, b in clause.sides),
                )
            return clause

        return placed(self.clause(condition)) if values else self.clause(condition)

    @cached_property
    def assertion(self) -> Assertion:
        claim, over = self.claim, self.claim.over
        statement = self.clause(claim.statement)
        given, iff = tuple(map(self._hypothesis, claim.given)), tuple(map(self._hypothesis, claim.iff))
        running = [over.parameter] if over else []
        values = {name: fmpq(v.p, v.q) for name, v in claim.at.items() if name not in running}
        states = {name for model in claim.models for name in model.root.state_names}
        parts = [leaf for condition in claim.conditions for leaf in leaves(condition)]
        names = [*(name for leaf in parts for name in self._parameters_behind(leaf)), *claim.names, *running]
        if placed := claim.bifurcation_values:
            stated = [name for leaf in leaves(claim.statement) for name in self._parameters_behind(leaf)]
            names = [
                name
                for name in names
                if name not in placed or name in stated or name in plain_names([claim.statement])
            ]
        free = tuple(n for n in dict.fromkeys(names) if n not in values and n not in states)
        plain = plain_names(leaf for leaf in parts if isinstance(leaf, Relational))
        bare = tuple(n for n in dict.fromkeys(plain) if n in states and n not in values)
        ends = zip((1, -1), over.certain(), strict=True) if over else []
        within = all_of(
            positive(side * (variable(running[0]) - to_term(end))) for side, end in ends if end is not None
        )
        regions = [part for model in claim.models for part in model.region] if bare else []
        given += tuple(map(self.clause, regions))
        around = (name for name in map(name_of, symbols_of(*regions)) if name not in values)
        for name in around:
            bare, free = ((*bare, name), free) if name in states else (bare, (*free, name))
        bare, free = tuple(dict.fromkeys(bare)), tuple(dict.fromkeys(free))
        # Where no parameter is left free, the claim takes its equilibria to exist.
        own = {name for model in claim.models for name in model.root.parameter_names}
        is_fixed = own.isdisjoint(set(free) - set(running)) and (not own or claim.at or over)
        unguarded = [k for k in looked_at(statement, *iff) if k not in guarded(statement, given, iff)]
        assumed = all_of(to_formula(condition) for model in claim.models for condition in model.assume)
        real = frozenset(name for model in claim.models for name in model.real)
        required = tuple(unguarded if is_fixed and not claim.some else ())
        return Assertion(
            statement,
            given,
            iff,
            assumed,
            within,
            free,
            bare,
            real,
            tuple(values.items()),
            required,
            claim.some,
        )

    def _parameters_behind(self, leaf: Condition) -> list[str]:
        """Return the parameters of the models that a leaf speaks of. A bifurcation sets one itself."""
        fields = [self.kinds[e].field for e in (*pointwise(leaf), *existential(leaf))]
        fields += [p.field for p in predicates(self.clause(leaf))]
        own = leaf.details[0] if isinstance(leaf, Statement) and leaf.kind == "bifurcation" else None
        further = plain_names(part for e in (*pointwise(leaf), *existential(leaf)) for part in e.conditions)
        return [
            name for name in (*(p for field in fields for p in field.parameters), *further) if name != own
        ]

    def clause(self, condition: Condition) -> Clause:
        if condition not in self._clauses:
            self._clauses[condition] = self._clause(condition)
        return self._clauses[condition]

    def _clause(self, condition: Condition) -> Clause:
        if condition in (sympy.true, sympy.false):
            return Junction("and" if condition else "or")
        if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
            return _joined(condition, map(self.clause, condition.args))
        about = tuple(self.kinds[e] for e in pointwise(condition))
        if isinstance(condition, Relational) and condition.has(Count):
            return self._counted(condition)
        if isinstance(condition, Relational):
            left, right = (side.as_explicit() if side.is_Matrix else [side] for side in condition.args)
            sides = tuple((self.term(a), self.term(b)) for a, b in zip(left, right, strict=True))
            if len(sides) > 1 and condition.rel_op == "!=":
                return Junction("not", (Relation(sides, signs.ZERO, about),))
            return Relation(sides, RELATIONS[condition.rel_op], about)
        if not isinstance(condition, Statement):
            return self.clause(condition.to_nnf(simplify=False))
        name, kind = condition.kind, self.kinds.get(condition.subject)
        field = kind.field if kind else self.field(condition.subject)
        if name == "rescales":
            return Predicate(name, field, kind, title=repr([getattr(d, "key", d) for d in condition.details]))
        if name == "bifurcation":
            parameter, value, shape, direction = condition.details
            ends = (
                (value.value - value.unit, value.value + value.unit)
                if isinstance(value, Printed)
                else (value, value)
            )
            low, high = map(self.term, ends)
            found = Predicate(
                name, field, kind, bifurcation=Bifurcation(shape, direction, parameter, low, high)
            )
            return (
                Junction("and", (Relation(((low, high),), signs.NONPOSITIVE), found))
                if low.partial
                else found
            )
        if name == "always" and (model := condition.subject).region:
            inside = sympy.And(*model.region)
            return Predicate(name, field, kind, (self.clause(~inside | condition.details[0]),), about)
        if name != "near":
            return Predicate(name, field, kind, tuple(map(self.clause, condition.details)), about)
        return Predicate(name, field, kind, _box(field, condition))

    def _counted(self, relation: Condition) -> Clause:
        """Read a comparison of counts with a number, by the least numbers at which it turns."""
        weights, level, allowed = counts_in(relation)

        def at_least(kind: Kind, number: int) -> Clause:
            if number > 2:
                return Predicate("at_least", kind.field, kind, number=number)
            exists, unique = (Predicate(name, kind.field, kind) for name in ("exists", "unique"))
            return Junction("and", (exists, Junction("not", (unique,)))[:number])

        def reaches(rest: list[tuple[Kind, int]], amount: int) -> Clause:
            (kind, weight), *others = rest
            most = max(-(-amount // weight), 0)
            shares = (
                Junction("and", (at_least(kind, k), reaches(others, amount - k * weight)))
                for k in range(most + 1)
            )
            return Junction("or", tuple(shares)) if others else at_least(kind, most)

        pairs = [(self.kinds[equilibrium], weight) for equilibrium, weight in weights.items()]
        weak, strict = reaches(pairs, int(sympy.ceiling(level))), reaches(pairs, int(sympy.floor(level)) + 1)
        same: Clause = Junction("and", (weak, Junction("not", (strict,))))
        if [weight for _, weight in pairs] == [1] and level == 1:
            same = Predicate("unique", pairs[0][0].field, pairs[0][0])
        direct = {signs.POSITIVE: strict, signs.NONNEGATIVE: weak, signs.ZERO: same}
        return direct.get(allowed) or Junction("not", (direct[signs.ANY & ~allowed],))

    def term(self, expr: Expr) -> Term:
        self._prepare(expr, set())
        return to_term(expr, self._memo)

    def _prepare(self, expr: Expr, seen: set[Expr]) -> None:
        if expr in self._memo or expr in seen:
            return
        seen.add(expr)
        if isinstance(expr, Coordinate):
            self._memo[expr] = variable(f"{expr.state}[{self.kinds[expr.equilibrium].label}]")
        elif isinstance(expr, JacobianEntry):
            self._memo[expr] = Term("entry", (), (self.kinds[expr.equilibrium].label, expr.position))
        elif isinstance(expr, Generic):
            self._memo[expr] = Term("limit", tuple(map(self.term, expr.args[1:])))
        else:
            for arg in expr.args[: 1 if isinstance(expr, ValueAt) else None]:
                self._prepare(arg, seen)
            # SymPy merges a sum such as A3 into a longer one, as in A1·A2 − A3.
            for args, term in self._sums if expr.is_Add else ():
                if args <= set(expr.args):
                    self._memo[expr] = (
                        total(to_term(a, self._memo) for a in expr.args if a not in args) + term
                    )
                    break

    def _recognise(self, equilibrium: Equilibrium) -> None:
        """Mark the Jacobian and its Hurwitz quantities, so that they can become the terms of `stable`."""
        found = [(k, w) for k, w in enumerate(_written(equilibrium)) if not w.is_Atom and w.has(Coordinate)]
        marked = {w: Term("linear", (self.term(w),), (self.kinds[equilibrium].label, k)) for k, w in found}
        self._memo = {
            expr: term for expr, term in self._memo.items() if term.op in ("linear", "variable")
        } | marked
        for written in (w for w in marked if w.is_Add):
            self._sums += [
                (frozenset(written.args), marked[written]),
                (frozenset((-written).args), -marked[written]),
            ]
        self._sums.sort(key=lambda pair: -len(pair[0]))


def _joined(condition: Condition, parts: Iterable[Clause]) -> Junction:
    if isinstance(condition, sympy.Not):
        return Junction("not", tuple(parts))
    return Junction("and" if isinstance(condition, sympy.And) else "or", tuple(parts))
