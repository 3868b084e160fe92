"""Find the model of a claim that names none.

`model.derivative(V) < 0` is an ordinary SymPy relation, yet the model's `assume`, `real` and `region`
govern it. So each model notes the expressions that it hands out, and a claim belongs to the model that
its parts came from. One with no such part belongs to its spec's model, or else to a model that has its
symbols. Where several could be meant, nothing is guessed: all their readings must get one verdict.
"""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from weakref import WeakValueDictionary

import sympy
from sympy.core.operations import AssocOp

from symstab.algebra.sympy_types import Condition, Expr
from symstab.claim import Claim, leaves, plain_names
from symstab.errors import SpecError
from symstab.model import Coordinate, Model
from symstab.model.recipes import Recipe
from symstab.model.symbols import holds

_MOST_PARTS = 4096  # that a program keeps; a spec keeps all
_MOST_NAMED = 3
_CACHE = type(cache(id))


@dataclass(frozen=True)
class Origin:
    """The models of a claim. `rivals` names those that could be meant, if they would read it differently.

    If just one of several is meant, `options` has one model for each of their readings.
    """

    models: Sequence[Model]
    rivals: tuple[str, ...] = ()
    options: tuple[Model, ...] = ()


@dataclass
class _Notes:
    models: WeakValueDictionary[int, Model] = field(default_factory=WeakValueDictionary)
    parts: deque[tuple[Expr, Model]] = field(default_factory=deque)
    recipes: dict[str, list[Recipe]] = field(default_factory=dict)  # by the key of the whole model


_PROGRAM = _Notes(parts=deque(maxlen=_MOST_PARTS))
_notes: ContextVar[_Notes] = ContextVar("notes", default=_PROGRAM)


@contextmanager
def apart() -> Iterator[None]:
    """Let a spec see its own models alone."""
    token = _notes.set(_Notes())
    try:
        yield
    finally:
        _notes.reset(token)


def note_model(model: Model) -> None:
    _notes.get().models[id(model.root)] = model.root


def known_models() -> list[Model]:
    return list(_notes.get().models.values())


def recipes_of(model: Model) -> list[Recipe]:
    """Equal models share their recipes, since SymPy's cache may give the parts of one for the other's."""
    return _notes.get().recipes.setdefault(model.root.key, [])


def recipes_for(claim: Claim) -> list[Recipe]:
    """Return the recipes of a claim's models, and of each other model that gave one of its sides."""
    keys, sides = {model.root.key for model in claim.models}, _sides(list(chain(*claim.typed)))
    lists = _notes.get().recipes.items()
    own = (each for key, each in lists if key in keys or any(r.gave(side) for r in each for side in sides))
    return list(chain(*own))


def noted(part: Expr, model: Model) -> Expr:
    """Return an expression as an object of its own, which tells it from an equal one of another model."""
    note_model(model)
    own = part._new_rawargs(*part.args) if isinstance(part, AssocOp) else part
    _notes.get().parts += [] if holds(own, Coordinate) else [(own, model)]  # a coordinate shows its model
    return own


def _sides(typed: Sequence[Condition]) -> list[Expr]:
    """Return the relations, which `tex` hands out whole, and the expressions that they compare."""
    relations = [leaf for condition in typed for leaf in leaves(condition) if leaf.is_Relational]
    parts = [part for relation in relations for part in (relation, *relation.args)]
    return [
        side for part in parts for side in (part.flat() if isinstance(part, sympy.MatrixBase) else [part])
    ]


def _owned(typed: Sequence[Condition]) -> dict[int, Model]:
    """Return the models that handed out the very objects that the conditions compare, by those objects."""
    parts, owners = list(_notes.get().parts), dict[int, Model]()
    for side in (
        s for s in _sides(typed) if isinstance(s, AssocOp | sympy.UnevaluatedExpr) or s.is_Relational
    ):
        for model in (model for part, model in parts if part is side):
            # SymPy's cache returns an object that it holds for any that is equal.
            has_twin = any(
                other.root != model.root or part == side for part, other in parts if other != model
            )
            owners |= {} if has_twin and _CACHE in map(type, gc.get_referrers(side)) else {id(side): model}
    return owners


def _unclaimed(typed: Sequence[Condition], owned: Collection[int]) -> list[Expr]:
    """Return the sides that are no model's own object, nor lie in a relation that is."""
    rest = [leaf for condition in typed for leaf in leaves(condition) if id(leaf) not in owned]
    return [side for side in _sides(rest) if id(side) not in owned]


def _alike(sides: Sequence[Expr]) -> Iterator[tuple[Expr, Model]]:
    """Yield each part that stands within a side, with its model. SymPy merges sums, and products likewise."""
    inner, waiting = set(), list(sides)
    while waiting:
        if (node := waiting.pop()) not in inner:
            inner.add(node)
            waiting += node.args if node.is_Add or node.is_Mul or node.is_Pow else ()
    for part, model in (pair for pair in list(_notes.get().parts) if pair[0].args):
        forms = [[part], *([part.args, (-part).args] if part.is_Add or part.is_Mul else [])]
        if part in sides or (any(arg.args for arg in part.args) and any(map(inner.issuperset, forms))):
            yield part, model


def _distinct(models: Iterable[Model]) -> list[Model]:
    return list({id(model): model for model in models}.values())


def _shared(model: Model, names: Iterable[str]) -> set[str]:
    return {name for name in names if name in model.root.symbols or name in model.define}


def _bearing(model: Model, names: Sequence[str]) -> str:
    """Return all that a model says of some names, and of those that it ties to them."""
    defined = {name: model.opened(sympy.Symbol(name)) for name in names if name in model.define}
    reached = {*names, *plain_names(defined.values())}
    conditions = [] if reached.isdisjoint(model.state_names) else list(model.region)
    for _ in range(len(model.assume) + 1):
        reached.update(plain_names(conditions))
        conditions += [each for each in model.assume if not reached.isdisjoint(plain_names([each]))]
    groups = set(map(str, conditions)), model.real & reached, reached.intersection(model.absent)
    return str((defined, *map(sorted, groups)))


def _one_of(candidates: Sequence[Model], names: Sequence[str]) -> Origin:
    """Choose the candidate that has most of the names, and among those the last."""
    ranked = sorted(candidates, key=lambda model: len(_shared(model, names)))[::-1]
    readings: dict[str, Model] = {}
    for model in ranked:
        readings.setdefault(_bearing(model, names), model)
    options = tuple(readings.values()) if len(readings) > 1 else ()
    return Origin(ranked[:1], tuple(model.name for model in options), options)


def _givers(expressions: Sequence[Expr]) -> list[Model]:
    """Return the models from whose parts some side may have been made, the latest first."""
    given: dict[int, tuple[Model, list[set[str]]]] = {}
    for part, model in reversed(list(_notes.get().parts)):
        given.setdefault(id(model), (model, []))[1].append(set(plain_names([part])))
    sides = [set(plain_names([side])) for side in expressions if not side.is_Relational]

    def may_give(model: Model, parts: list[set[str]], side: set[str]) -> bool:
        is_constant = side.isdisjoint(model.state_names)
        fitting = (part for part in parts if not is_constant or part.isdisjoint(model.state_names))
        return bool(side) and side <= set().union(*fitting)

    return [model for model, parts in given.values() if any(may_give(model, parts, side) for side in sides)]


def _beside(models: Sequence[Model], typed: Sequence[Condition], owned: Collection[int]) -> Origin:
    """Add to the models that a claim shows. Another model's part must not be read differently."""
    names, sides, is_spec = plain_names(typed), _unclaimed(typed, owned), _notes.get() is not _PROGRAM
    absent = set(names).intersection(*(model.absent for model in models))
    alike = _distinct(model for _, model in _alike(sides)) if absent or is_spec else []
    models = [*models, *(m for m in alike if m.root is models[0].root and absent & {*m.state_names})]
    # In a program old models linger. There only one that has just been asked, for other states, is in doubt.
    latest = [model for _, model in list(_notes.get().parts)[-len(_sides(typed)) :]] if sides else []
    foreign = set(names).difference(*(model.symbols.keys() | model.define.keys() for model in models))
    givers = _givers(sides) if is_spec else [m for m in latest if foreign.intersection(m.state_names)]

    def is_rival(giver: Model) -> bool:
        if any(model.root == giver.root for model in models):
            return any(x in names and all(x in model.absent for model in models) for x in giver.state_names)
        return all(_bearing(model, names) != _bearing(giver, names) for model in models)

    rivals = [giver.name for giver in (*alike * is_spec, *givers) if giver not in models and is_rival(giver)]
    return Origin(models, (models[0].name, *rivals) if rivals else ())


def origin_of(
    typed: Sequence[Condition], at: Iterable[str], named: Sequence[Model], spec: Model | None
) -> Origin:
    """Find the models of a claim from its conditions as they were typed. It has `named` some itself."""
    owned = _owned(typed)
    if shown := [*named, *owned.values()]:
        return _beside(shown, typed, owned)
    names, known = [*plain_names(typed), *at], known_models()
    if alike := list(_alike(_sides(typed))):
        # What is only like a part may have been typed or rewritten, for any model that has its symbols.
        own = [model if set(names).isdisjoint(model.absent) else model.root for _, model in alike]
        able = [
            m
            for m in known
            if any(_shared(m, each := plain_names([p])) == _shared(giver, each) for p, giver in alike)
        ]
        return _one_of(_distinct([*able, *own]), names)
    others = [model for model in known if _shared(model, names)]
    if spec is None:
        return _one_of(others, names)
    givers = (
        []
        if _notes.get() is _PROGRAM
        else [m for m in _givers(_sides(typed)) if set(names).isdisjoint(m.absent)]
    )
    others = [model for model in others if not _shared(model, names) <= _shared(spec, names)]
    is_anothers = any(model in givers and _shared(spec, names) < _shared(model, names) for model in others)
    own = [] if is_anothers or (others and not _shared(spec, names)) else [spec]
    return _one_of(
        _distinct([*others, *(model for model in givers if model is not spec), *own]) if own else others,
        names,
    )


def readings(claim: Claim) -> list[Claim]:
    """Return a claim once for each way in which the models that could be meant would read it."""
    if claim.rivals and not claim.options:
        raise doubt(claim)
    return [claim.about(model) for model in claim.options] or [claim]


def doubt(claim: Claim) -> SpecError:
    listed = " or ".join(f"`{name}`" for name in claim.rivals[:_MOST_NAMED])
    return SpecError(
        f"Claim `{claim.id}`: It could be about the model {listed}, which differ in what they assume "
        "of its symbols. Name the one that is meant: Claim(…, model=…)."
    )
