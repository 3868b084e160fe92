"""What deriving a model gives.

Expressions are SymPy's, in plain symbols with the model's names. Within a family, a state's symbol
stands for its value at the equilibrium.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Literal

import sympy

from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.equilibria.notation import Writer
from symstab.files import Json
from symstab.model import Model
from symstab.naming.lettering import Definition, needed
from symstab.prose import Prose

SHOWN_STATES = 4  # the Jacobian of a larger model is for programs


@dataclass(frozen=True)
class Requirement:
    """One condition for stability: `named` is A_1 > 0, and `explicit` the same in its simplest form.

    `explicit` is true or false if that is proved, and equals `named` if nothing shorter was found.
    """

    named: Condition
    explicit: Condition


@dataclass(frozen=True)
class Block:
    """An irreducible diagonal block of the Jacobian. It is stable exactly when all `requirements` hold.

    `eigenvalues` is empty unless they are explicit. `coefficients` are the A_k of
    λ^n + A_1·λ^(n−1) + … + A_n, and `determinants` its Hurwitz determinants. A block of one state
    has neither, nor has a large one that its signs alone settle. `reason` names the criterion.
    """

    states: tuple[sympy.Symbol, ...]
    requirements: tuple[Requirement, ...]
    reason: Prose
    eigenvalues: tuple[sympy.Expr, ...] = ()
    coefficients: tuple[Definition, ...] = ()
    determinants: tuple[Definition, ...] = ()


@dataclass(frozen=True)
class Linearisation:
    """The Jacobian at an equilibrium: `matrix` holds zeros and the symbols of `entries`.

    Under conservation laws it is the Jacobian within the conserved class, and has fewer `states`
    than the model. `minors` are shared parts of the A_k and Δ_k of a large block. `stable` is
    necessary and sufficient where the equilibrium exists: true is always, and false is never.
    """

    states: tuple[sympy.Symbol, ...]
    matrix: sympy.ImmutableMatrix
    entries: tuple[Definition, ...]
    blocks: tuple[Block, ...]
    stable: Condition
    minors: tuple[Definition, ...] = ()

    @property
    def is_by_hurwitz(self) -> bool:
        """Whether `stable` needs an A_k or a Δ_k."""
        named = [d.symbol for block in self.blocks for d in (*block.coefficients, *block.determinants)]
        return not self.stable.free_symbols.isdisjoint(named)

    @property
    def _lone_signs(self) -> set[str | None]:
        """The signs of the eigenvalues that are entries."""
        known = {d.symbol: d.sign for d in self.entries} | {sympy.S.Zero: "0"}
        places = [self.states.index(block.states[0]) for block in self.blocks if len(block.states) == 1]
        return {known.get(self.matrix[k, k]) for k in places}

    @property
    def has_zero_eigenvalue(self) -> bool:
        """Whether that is plain from a block's entry or determinant."""
        last = [block.coefficients[-1] for block in self.blocks if block.coefficients]
        return "0" in self._lone_signs or any(d.sign == "0" or d.value == 0 for d in last)

    @property
    def is_repelling(self) -> bool:
        """Whether an eigenvalue is plainly positive, or a coefficient of some block plainly negative."""
        coefficients = [d for block in self.blocks for d in block.coefficients]
        return "+" in self._lone_signs or any(d.sign == "-" for d in coefficients)

    @cached_property
    def definitions(self) -> tuple[Definition, ...]:
        """Every name, each after those that it uses."""
        coefficients = [d for block in self.blocks for d in block.coefficients]
        determinants = [d for block in self.blocks for d in block.determinants]
        named = {d.symbol: d for d in (*self.entries, *coefficients, *determinants, *self.minors)}
        ordered: dict[sympy.Symbol, Definition] = {}

        def place(symbol: sympy.Symbol) -> None:
            if symbol in named and symbol not in ordered:
                for inner in sorted(named[symbol].value.free_symbols, key=attrgetter("name")):
                    place(inner)
                ordered[symbol] = named[symbol]

        for symbol in named:
            place(symbol)
        return tuple(ordered.values())


@dataclass(frozen=True)
class Threshold:
    """Where an eigenvalue, or a pair, reaches the imaginary axis. `text` says all of it in words.

    A transcritical point is `forward` if the equilibrium `partner` is feasible on the side where
    this one can be invaded. If that depends on the parameters, `backward_if` says how.
    """

    kind: Literal["transcritical", "pitchfork", "fold", "hopf", "other"]
    condition: Condition
    text: Prose
    provided: Condition = sympy.true
    partner: str | None = None
    direction: Literal["forward", "backward"] | None = None
    backward_if: Condition | None = None
    frequency: sympy.Expr | None = None

    def to_json(self, write: Writer) -> Json:
        formulas = ("condition", "provided", "backward_if", "frequency")
        words = {"kind": self.kind, "partner": self.partner, "direction": self.direction}
        return words | {key: write.optional(getattr(self, key)) for key in formulas}


@dataclass(frozen=True)
class Family:
    """The equilibria that one set of formulas gives. `label` is `name`, made unique by a letter.

    To show it: `constants`, then the `coordinates` that are not their own symbol, each of which uses
    only earlier ones and the unsolved states. The unsolved states are `free` (a continuum), or
    satisfy `equations` = 0. For programs, `root_of` and `resolved` solve those equations where that
    could be done, by polynomials and formulas that can be too long to print. `exists` is necessary and
    sufficient, and speaks of each real solution in turn. `linearisation` is None at a 0/0 point.
    Each of `stable_if` suffices for stability, and holds somewhere. `caveats` are the notes on the Jacobian.
    """

    name: str
    label: str
    support: tuple[sympy.Symbol, ...]
    coordinates: Mapping[sympy.Symbol, sympy.Expr]
    exists: Condition
    linearisation: Linearisation | None
    constants: tuple[Definition, ...] = ()
    equations: tuple[sympy.Expr, ...] = ()
    root_of: Mapping[sympy.Symbol, sympy.Expr] = field(default_factory=dict)
    resolved: Mapping[sympy.Symbol, sympy.Expr] = field(default_factory=dict)
    free: tuple[sympy.Symbol, ...] = ()
    thresholds: tuple[Threshold, ...] = ()
    notes: tuple[Prose, ...] = ()
    stable_if: tuple[Condition, ...] = ()
    in_entries: Condition | None = None  # `stable` in the Jacobian's entries, if it has A_k and that is short
    caveats: tuple[Prose, ...] = ()
    is_seen_stable: bool = False  # at an exact point; looked for only where `stable` needs an A_k or a Δ_k

    @property
    def stable(self) -> Condition | None:
        return self.linearisation.stable if self.linearisation else None

    @property
    def definitions(self) -> tuple[Definition, ...]:
        return self.constants + (self.linearisation.definitions if self.linearisation else ())

    def spelled_out(self, expr: Expr) -> Mathematics:
        """Return an expression or a condition with no defined name left in it."""
        return _inlined(expr, self.definitions)

    def to_json(self, write: Writer) -> Json:
        def direct(expr: sympy.Expr) -> str:
            return write(_inlined(expr, self.constants))

        coordinates = {**self.coordinates, **self.resolved}
        formulas = tuple(Definition(state, value) for state, value in self.coordinates.items())
        return {
            "name": self.name,
            "label": self.label,
            "support": [state.name for state in self.support],
            "coordinates": {state.name: direct(value) for state, value in coordinates.items()},
            "root_of": {state.name: direct(_inlined(poly, formulas)) for state, poly in self.root_of.items()},
            "equations": [direct(equation) for equation in self.equations],
            "free": [state.name for state in self.free],
            "definitions": [[d.symbol.name, write(d.value)] for d in self.definitions],
            "signs": {d.symbol.name: d.sign for d in self.definitions if d.sign},
            "exists": write(self.exists),
            "stable": write.optional(self.stable),
            "stable_if": list(map(write, self.stable_if)),
            **_linear_json(self.linearisation, write),
            "thresholds": [threshold.to_json(write) for threshold in self.thresholds],
            "notes": list(map(str, self.notes)),
        }


def _inlined(expr: Expr, definitions: tuple[Definition, ...]) -> Mathematics:
    values: dict[sympy.Symbol, sympy.Expr] = {}
    for definition in needed(definitions, expr):
        values[definition.symbol] = definition.value.xreplace(values)
    return expr.xreplace(values)


def _linear_json(linearisation: Linearisation | None, write: Writer) -> Json:
    if linearisation is None:
        return {"jacobian": None, "blocks": []}
    blocks = [
        {
            "states": [state.name for state in block.states],
            "eigenvalues": list(map(write, block.eigenvalues)),
            "coefficients": [d.symbol.name for d in block.coefficients],
            "determinants": [d.symbol.name for d in block.determinants],
            "conditions": [write(requirement.named) for requirement in block.requirements],
        }
        for block in linearisation.blocks
    ]
    return {"jacobian": write.matrix(linearisation.matrix), "blocks": blocks}


@dataclass(frozen=True)
class Special:
    """Further equilibria that can exist only where the parameters satisfy the equation in `condition`."""

    support: tuple[sympy.Symbol, ...]
    condition: Condition
    continuum: bool
    text: Prose


@dataclass(frozen=True)
class Gap:
    """A face on which the list may be incomplete, and why. `limit` says that time or memory ran out."""

    support: tuple[sympy.Symbol, ...]
    text: Prose
    limit: bool = False
    is_skipped: bool = False  # it was not asked for

    def to_json(self) -> Json:
        return {"support": [state.name for state in self.support], "reason": str(self.text)}


@dataclass(frozen=True)
class Case:
    """Wherever `when` holds, there are from `least` to `most` feasible steady states. None is no bound."""

    when: Condition
    least: int
    most: int | None


@dataclass(frozen=True)
class Existence:
    """How many steady states a face holds. `complete`: the cases give the number for almost all values."""

    support: tuple[sympy.Symbol, ...]
    cases: tuple[Case, ...]
    complete: bool

    def to_json(self, write: Writer) -> Json:
        cases = [{"when": write(case.when), "least": case.least, "most": case.most} for case in self.cases]
        return {"support": [state.name for state in self.support], "complete": self.complete, "cases": cases}


@dataclass(frozen=True)
class Account:
    """A family, or all those on a face, as an author writes it: with the derivation's `names`.

    In `family`, a name such as the force of infection can stand among the coordinates, as the unknown.
    `cases` count its members, where that says more than `family.exists`. Without `is_solved`, the
    equations are the model's own.
    """

    family: Family
    cases: tuple[Case, ...] = ()
    is_complete: bool = False
    is_solved: bool = True

    @property
    def unknowns(self) -> list[sympy.Symbol]:
        return [x for x, value in self.family.coordinates.items() if value == x and x not in self.family.free]


@dataclass(frozen=True)
class Derivation:
    """The families of equilibria of a model. They are all there are, but for `special` and `gaps`.

    `conserved` names the totals that no solution changes; the families treat them as parameters.
    `accounts` tell the same with the `names`, which `existence` and each family's `stable_if` use too.
    """

    model: Model
    jacobian: sympy.ImmutableMatrix
    equilibria: tuple[Family, ...]
    conserved: tuple[Definition, ...] = ()
    special: tuple[Special, ...] = ()
    gaps: tuple[Gap, ...] = ()
    notes: tuple[Prose, ...] = ()
    names: tuple[Definition, ...] = ()
    existence: tuple[Existence, ...] = ()
    accounts: tuple[Account, ...] = ()

    def __getitem__(self, label: str) -> Family:
        return {family.label: family for family in self.equilibria}[label]

    def to_json(self) -> Json:
        write = Writer(self.model)
        special = [
            {"support": [x.name for x in s.support], "where": write(s.condition), "continuum": s.continuum}
            for s in self.special
        ]
        return {
            "schema": 1,
            "model": self.model.name,
            "states": list(self.model.state_names),
            "parameters": list(self.model.parameter_names),
            "conserved": [[d.symbol.name, write(d.value)] for d in self.conserved],
            "jacobian": write.matrix(self.jacobian),
            "names": [[d.symbol.name, write(d.value)] for d in self.names],
            "equilibria": [family.to_json(write) for family in self.equilibria],
            "existence": [face.to_json(write) for face in self.existence],
            "special": special,
            "gaps": [gap.to_json() for gap in self.gaps],
            "notes": list(map(str, self.notes)),
        }


@dataclass(frozen=True)
class SteadyPoint:
    """One feasible equilibrium at given values. `exact` holds the coordinates that are rational.

    With `continuum`, it is one point of a curve or surface of equilibria.
    """

    name: str
    point: Mapping[str, float]
    eigenvalues: tuple[complex, ...]
    stability: Literal["stable", "unstable", "marginal", "undefined"]
    exact: Mapping[str, sympy.Rational] = field(default_factory=dict)
    continuum: bool = False
    notes: tuple[Prose, ...] = ()

    def to_json(self) -> Json:
        return {
            "name": self.name,
            "point": dict(self.point),
            "eigenvalues": [[value.real, value.imag] for value in self.eigenvalues],
            "stability": self.stability,
            "exact": {state: str(value) for state, value in self.exact.items()},
            "continuum": self.continuum,
            "notes": list(map(str, self.notes)),
        }


@dataclass(frozen=True)
class Census:
    """The feasible equilibria at the parameter `values`. They are all there are, but for `gaps`."""

    model: Model
    values: Mapping[str, sympy.Rational]
    equilibria: tuple[SteadyPoint, ...]
    gaps: tuple[Gap, ...] = ()
    notes: tuple[Prose, ...] = ()

    def to_json(self) -> Json:
        return {
            "schema": 1,
            "model": self.model.name,
            "values": {name: str(value) for name, value in self.values.items()},
            "equilibria": [equilibrium.to_json() for equilibrium in self.equilibria],
            "gaps": [gap.to_json() for gap in self.gaps],
            "notes": list(map(str, self.notes)),
        }
