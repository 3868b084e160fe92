"""Elaborate a claim of the spec language into an assertion. No other part of the kernel sees a spec.

| in the spec | in the assertion |
|---|---|
| `define` | the expression |
| `subsystem` | a field of its own, and zero for each absent state |
| `region` | a part of the field, and strict inequalities beside bare states and within `always` |
| `where` | clauses of a kind, which `Meaning` joins with the face and the region into one formula |
| `at` | values. Jacobians and limits are nodes, which `Meaning` evaluates once those are put in |
| `over`, `assume` | formulas in the parameters |
| `some` | the opposite of the claim that the statement never holds |
| a count | `exists`, `unique` and `at_least` |
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import cache, cached_property, lru_cache, partial
from itertools import chain
from typing import cast

import sympy
from flint import fmpq
from sympy.core.relational import Relational

from symstab.algebra import signs
from symstab.algebra.formula import TRUE, Formula, all_of, positive, variables_of
from symstab.algebra.symbolic import RELATIONS, to_formula, to_term
from symstab.algebra.sympy_types import Condition, Expr
from symstab.algebra.term import NIL, Term, replacer, substitute, total, variable
from symstab.claim import (
    Claim,
    are_plain,
    equilibria_in,
    leaves,
    plain_names,
    pointwise,
    statements,
    symbols_of,
)
from symstab.kernel.assertion import (
    Assertion,
    Bifurcation,
    Clause,
    Junction,
    Kind,
    Leaf,
    Name,
    Predicate,
    Relation,
    by_leaves,
    counted,
    guarded,
    looked_at,
    predicates,
    with_terms,
)
from symstab.kernel.hypotheses import require
from symstab.model import Coordinate, Equilibrium, Model, Statement
from symstab.model.coordinates import Count, JacobianEntry, ValueAt
from symstab.model.counting import counts_in
from symstab.model.inputs import Printed
from symstab.model.recipes import Zeros
from symstab.model.symbols import holds
from symstab.model.wrappers import Generic
from symstab.system.field import Field

# Beyond this, building SymPy's characteristic polynomial only to recognise it costs more than it saves.
_MAX_RECOGNISED_STATES = 5


@lru_cache(maxsize=64)
def _written(equilibrium: Equilibrium, zeros: Zeros) -> list[Expr]:
    """Return the Jacobian's entries, the A_k and the Δ_k, as a claim holds them."""
    size = len(equilibrium.model.states)
    further = [*range(size), *range(size + 1, 2 * size - 1)] if size <= _MAX_RECOGNISED_STATES else []
    return [
        equilibrium.formula(number, zeros) for number in (*range(size**2), *(size**2 + k for k in further))
    ]


def _formula(conditions: Iterable[Condition]) -> Formula:
    return all_of(map(to_formula, conditions))


def _box(field: Field, near: Statement) -> tuple[Clause, ...]:
    """Return that the states agree with the printed values, if the statement has any."""
    if not near.details:
        return ()
    ends = [
        (variable(x), to_term(v.value), to_term(v.unit))
        for x, v in zip(field.states, near.details, strict=True)
    ]
    sides = tuple(pair for x, value, unit in ends for pair in ((x, value - unit), (value + unit, x)))
    return (Relation(sides, signs.NONNEGATIVE),)


class Elaboration:
    """`assertion` is the result. The search uses `clause` and `term` to find the spec's parts in it."""

    def __init__(self, claim: Claim) -> None:
        require(not claim.is_stale, "that no formula in the claim changes with the zeros of `at`")
        self.claim = claim = (
            claim.replace(statement=sympy.Not(claim.statement, evaluate=False)) if claim.some else claim
        )
        self._states = {name for model in claim.models for name in model.state_names}
        self._absent = {name: NIL for m in claim.models for name in m.absent if name not in self._states}
        self.kinds: dict[Equilibrium, Kind] = {}
        self._memo: dict[Expr, Term] = {}
        self._sums: list[tuple[frozenset[Expr], Term]] = []
        self.clause = cache(self._clause)
        for each in equilibria_in(*claim.conditions):
            such = tuple(
                self._inner(part, each.model, self._condition(each.model)) for part in each.conditions
            )
            self.kinds[each] = Kind(self._label(each), self.field(each.model), each.support, such)
        coordinates = (s for s in symbols_of(*claim.conditions) if isinstance(s, Coordinate))
        for each in dict.fromkeys(s.equilibrium for s in coordinates):
            self._recognise(each)

    def _label(self, equilibrium: Equilibrium) -> str:
        """Return a name by which its coordinates differ from all other variables."""
        label, model = equilibrium.name, equilibrium.model
        while any(kind.label == label for kind in self.kinds.values()):
            label += "′" if any(other.model == model for other in self.kinds) else f" in {model.name}"
        return label

    def field(self, model: Model) -> Field:
        left = model.admitting(dict.fromkeys(self.claim.zeros, 0))
        rates, assumed = tuple(map(self.term, left.written)), _formula(model.assume)
        used = variables_of(region := _formula(left.region)).union(*(rate.variables for rate in rates))
        names = tuple(p for p in model.root.parameter_names if p in used)
        return Field(model.state_names, rates, names, model.real, assumed, region=region)

    @cached_property
    def assertion(self) -> Assertion:
        claim, (values, put) = self.claim, self._values()
        statement = self.clause(claim.statement)
        given, iff = (
            tuple(with_terms(self.clause(part), replacer(put)) for part in side)
            for side in (claim.given, claim.iff)
        )
        relations = [
            leaf for condition in claim.conditions for leaf in leaves(condition) if leaf.is_Relational
        ]
        bare = [name for name in plain_names(relations) if name in self._states]
        walled = [
            m
            for m in claim.models
            if set(bare) & {*m.state_names} and not any(m.is_part_of(other) for other in claim.models)
        ]
        given += tuple(wall for model in walled for wall in self._interior(model))
        around = plain_names(wall for model in walled for wall in model.region)
        names = dict.fromkeys(name for name in (*self._names(put), *around) if name not in values)
        free = tuple(name for name in names if name not in self._states and name not in self._absent)
        bare = list(dict.fromkeys([*bare, *(name for name in around if name in self._states)]))
        needed = looked_at(statement, *iff) if self._is_numerical(free) else []
        return Assertion(
            _needing(statement, [k for k in needed if k in guarded(statement, (), ())]),
            given,
            iff,
            assumed=_formula(condition for model in claim.models for condition in model.assume),
            within=self._range(),
            free=free,
            bare=tuple(name for name in bare if name not in values),
            real=claim.real,
            values=tuple(values.items()),
            required=tuple(kind for kind in needed if kind not in guarded(statement, given, iff)),
            some=claim.some,
        )

    def _values(self) -> tuple[dict[str, fmpq], dict[str, Term]]:
        """Return the values for the whole claim, and those of bifurcations, for its conditions alone."""
        claim, conditions = self.claim, (*self.claim.given, *self.claim.iff)
        at = {
            name: value for name, value in claim.at.items() if not claim.over or name != claim.over.parameter
        }
        points = (each.details for each in statements(claim.statement) if each.kind == "bifurcation")
        put = {name: getattr(value, "value", value) for name, value, *_ in points}
        if not are_plain(*conditions):
            at |= {name: value for name, value in put.items() if value.is_Rational}
        return {n: fmpq(v.p, v.q) for n, v in at.items()}, {n: self.term(v) for n, v in put.items()}

    def _names(self, put: Collection[str]) -> list[str]:
        """Return the names on which the claim depends. Those in `put` are gone from its conditions."""
        claim = self.claim
        behind = {leaf: self._parameters_behind(leaf) for each in claim.conditions for leaf in leaves(each)}
        stated = {*plain_names([claim.statement])}.union(*(behind[leaf] for leaf in leaves(claim.statement)))
        names = [*chain(*behind.values()), *claim.names, *([claim.over.parameter] if claim.over else [])]
        return [name for name in names if name not in put or name in stated]

    def _parameters_behind(self, leaf: Condition) -> list[str]:
        """Return the parameters of the models that a leaf speaks of. A bifurcation binds its own."""
        equilibria = equilibria_in(leaf)
        fields = [
            *(self.kinds[e].field for e in equilibria),
            *(p.field for p in predicates(self.clause(leaf))),
        ]
        own = [each.details[0] for each in statements(leaf) if each.kind == "bifurcation"]
        further = plain_names(part for e in equilibria for part in e.conditions)
        return [name for name in (*(p for f in fields for p in f.parameters), *further) if name not in own]

    def _range(self) -> Formula:
        """A printed end gives the claim the benefit of its last digit."""
        if (over := self.claim.over) is None:
            return TRUE
        ends = zip((1, -1), over.possible() if self.claim.some else over.certain(), strict=True)
        running = variable(over.parameter)
        return all_of(positive(side * (running - to_term(end))) for side, end in ends if end is not None)

    def _is_numerical(self, free: Collection[str]) -> bool:
        """Say whether the claim is for all steady states at given values, and so takes them to exist."""
        claim, own = self.claim, {name for model in self.claim.models for name in model.root.parameter_names}
        left = own.intersection(free) - {claim.over.parameter if claim.over else ""}
        return not left and not claim.some and bool(not own or claim.at or claim.over)

    def _interior(self, model: Model) -> list[Clause]:
        """Return that a state lies strictly inside each wall of the model's region."""
        is_wall, walls = (
            set(model.state_names).intersection,
            model.admitting(dict.fromkeys(self.claim.zeros, 0)).region,
        )
        return [self.clause(w.strict if is_wall(plain_names([w])) else w) for w in walls]

    def _inner(self, condition: Condition, model: Model, read: Callable[[Condition], Clause]) -> Clause:
        """Read a condition on the states of one model."""
        return with_terms(read(condition), replacer(dict.fromkeys(model.absent, NIL)))

    def _condition(self, model: Model) -> Callable[[Condition], Clause]:
        """Return the way to read a condition of `where`, which speaks of the steady state in question."""

        def read(condition: Condition) -> Clause:
            if isinstance(condition, Statement):
                return Predicate(
                    cast(Name, condition.kind), self.field(model), None, _box(self.field(model), condition)
                )
            is_joined = isinstance(condition, sympy.And | sympy.Or | sympy.Not)
            return _joined(condition, map(read, condition.args)) if is_joined else self.clause(condition)

        return read

    def _clause(self, condition: Condition) -> Clause:
        if condition in (sympy.true, sympy.false):
            return Junction("and" if condition else "or")
        if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
            return _joined(condition, map(self.clause, condition.args))
        about = tuple(self.kinds[e] for e in pointwise(condition))
        if isinstance(condition, Statement):
            return self._predicate(condition, about)
        if not isinstance(condition, Relational):
            return self.clause(condition.to_nnf(simplify=False))
        if holds(condition, Count):
            return self._counted(condition)
        left, right = (side.as_explicit() if side.is_Matrix else [side] for side in condition.args)
        sides = tuple((self.term(a), self.term(b)) for a, b in zip(left, right, strict=True))
        if len(sides) > 1 and condition.rel_op == "!=":
            return Junction("not", (Relation(sides, signs.ZERO, about),))
        return Relation(sides, RELATIONS[condition.rel_op], about)

    def _predicate(self, statement: Statement, about: tuple[Kind, ...]) -> Clause:
        name, kind, model = cast(Name, statement.kind), self.kinds.get(statement.subject), statement.model
        field = self.field(model)
        if name == "rescales":
            return Predicate(name, field, kind, title=repr([getattr(d, "key", d) for d in statement.details]))
        if name == "bifurcation":
            parameter, value, shape, direction = statement.details
            centre, unit = (value.value, value.unit) if isinstance(value, Printed) else (value, 0)
            low, high = self.term(centre - unit), self.term(centre + unit)
            found = Predicate(
                name, field, kind, bifurcation=Bifurcation(shape, direction, parameter, low, high)
            )
            has_value = Relation(((low, high),), signs.NONPOSITIVE)
            return Junction("and", (has_value, found)) if low.partial else found
        if name == "near":
            return Predicate(name, field, kind, _box(field, statement))
        inner = tuple(self._inner(part, model, self.clause) for part in statement.details)
        if name == "always" and model.region:
            outside = Junction("not", (Junction("and", tuple(self._interior(model))),))
            inner = (Junction("or", (outside, *inner)),)
        return Predicate(name, field, kind, inner, about)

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
        found = direct.get(allowed) or Junction("not", (direct[signs.ANY & ~allowed],))
        # Even `count >= 0` speaks of existence, so that nothing beside it presumes that.
        either = (at_least(kind, 1) for kind, _ in pairs if kind not in counted(found))
        spoken = [Junction("or", (exists, Junction("not", (exists,)))) for exists in either]
        return Junction("and", (found, *spoken)) if spoken else found

    def term(self, expr: Expr) -> Term:
        self._prepare(expr, set())
        return substitute(to_term(expr, self._memo), self._absent)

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
        formulas = enumerate(_written(equilibrium, self.claim.zeros))
        found = [(k, w) for k, w in formulas if not w.is_Atom and holds(w, Coordinate)]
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


def _needing(clause: Clause, kinds: list[Kind]) -> Clause:
    """Make false what a clause says of a kind that has no steady state, if it needs one."""

    def is_known_without(kind: Kind, leaf: Leaf, truth: bool) -> bool:
        return kind in counted(leaf) and not truth

    def anchored(leaf: Leaf, truth: bool) -> Clause:
        exist = (Predicate("exists", kind.field, kind) for kind in leaf.about if kind in kinds)
        return Junction("and", (*exist, leaf if truth else Junction("not", (leaf,))))

    settled = (
        [by_leaves(clause, t, partial(is_known_without, k), all, any) for t in (True, False)] for k in kinds
    )
    if all(map(any, settled)):
        return clause
    return by_leaves(
        clause, True, anchored, lambda p: Junction("and", (*p,)), lambda p: Junction("or", (*p,))
    )


def _joined(condition: Condition, parts: Iterable[Clause]) -> Junction:
    if isinstance(condition, sympy.Not):
        return Junction("not", tuple(parts))
    return Junction("and" if isinstance(condition, sympy.And) else "or", tuple(parts))
