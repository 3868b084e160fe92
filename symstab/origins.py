"""Find the model of a claim that names none.

`model.derivative(V) < 0` is an ordinary SymPy relation, yet the model's `assume`, `real` and `region`
govern it. So each model notes the expressions that it hands out, and a claim belongs to the model that
its parts came from. One with no such part belongs to its spec's model, or else to a model that has its
symbols. Where several could be meant and they would read it differently, nothing is guessed.
"""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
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
from symstab.model import Model
from symstab.model.recipes import Derived

_MOST_PARTS = 4096  # that a program keeps; a spec keeps all
_CACHE = type(cache(id))


@dataclass(frozen=True)
class Origin:
    """The models of a claim. `rivals` names those that could be meant, if they would read it differently."""

    models: Sequence[Model]
    rivals: tuple[str, ...] = ()


@dataclass
class _Notes:
    models: WeakValueDictionary[int, Model] = field(default_factory=WeakValueDictionary)
    parts: deque[tuple[Expr, Model]] = field(default_factory=deque)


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


def noted(part: Expr, model: Model) -> Expr:
    """Return an expression as an object of its own, which tells it from an equal one of another model."""
    note_model(model)
    own = part._new_rawargs(*part.args) if isinstance(part, AssocOp) else part
    _notes.get().parts.append((own, model))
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
    parts, owners = list(_notes.get().parts), {}
    for side in (s for s in _sides(typed) if isinstance(s, AssocOp | Derived) or s.is_Relational):
        for model in (model for part, model in parts if part is side):
            # SymPy's cache returns an object that it holds for any that is equal.
            has_twin = any(
                other.root != model.root or part == side for part, other in parts if other != model
            )
            owners |= {} if has_twin and _CACHE in map(type, gc.get_referrers(side)) else {id(side): model}
    return owners


def _sources(typed: Sequence[Condition], spec: Model | None) -> list[list[Model]]:
    """Return, for each side of a relation that holds a model's part, the models that it can be from."""
    parts, names = [pair for pair in _notes.get().parts if pair[0].args], plain_names(typed)
    found = (chain(*(_likely(names, model, spec) for model in _alike(s, parts))) for s in _sides(typed))
    return [models for models in map(_distinct, found) if models]


def _likely(names: Sequence[str], model: Model, spec: Model | None) -> list[Model]:
    """An expression that is only like a model's part may have been typed, and meant for another."""
    own = model if set(names).isdisjoint(model.absent) else model.root
    is_rival = spec is not None and spec is not model.root and _shared(model, names) <= _shared(spec, names)
    return [own, spec] if spec and is_rival else [own]


def _alike(side: Expr, parts: Iterable[tuple[Expr, Model]]) -> Iterator[Model]:
    """Yield the model of each part that stands within a side. SymPy merges sums, and products likewise."""
    inner, waiting = set(), [side]
    while waiting:
        if (node := waiting.pop()) not in inner:
            inner.add(node)
            waiting += node.args if node.is_Add or node.is_Mul or node.is_Pow else ()
    for part, model in parts:
        is_telling = isinstance(part, Derived) or any(arg.args for arg in part.args)
        forms = [[part], *([part.args, (-part).args] if part.is_Add or part.is_Mul else [])]
        if part == side or (is_telling and any(map(inner.issuperset, forms))):
            yield model


def _distinct(models: Iterable[Model]) -> list[Model]:
    return list({id(model): model for model in models}.values())


def _shared(model: Model, names: Iterable[str]) -> set[str]:
    return {name for name in names if name in model.root.symbols or name in model.define}


def _bearing(model: Model, names: Sequence[str]) -> tuple[object, ...]:
    """Return all that a model says of some names, and of those that it ties to them."""
    defined = {name: model.opened(sympy.Symbol(name)) for name in names if name in model.define}
    reached = {*names, *plain_names(defined.values())}
    conditions = [] if reached.isdisjoint(model.state_names) else list(model.region)
    for _ in range(len(model.assume) + 1):
        reached.update(plain_names(conditions))
        conditions += [each for each in model.assume if not reached.isdisjoint(plain_names([each]))]
    return str(defined), set(map(str, conditions)), model.real & reached, reached.intersection(model.absent)


def _one_of(candidates: Sequence[Model], names: Sequence[str]) -> Origin:
    """Choose the candidate that has most of the names, and among those the last."""
    ranked = sorted(candidates, key=lambda model: len(_shared(model, names)))[::-1]
    differing = [model for model in ranked[1:] if _bearing(model, names) != _bearing(ranked[0], names)]
    return Origin(ranked[:1], tuple(model.name for model in (*ranked[:1], *differing) if differing))


def _givers(names: Sequence[str]) -> list[Model]:
    """Return the models from which a part with these names may have come, before it was rewritten.

    In a program that is the last one to hand out any, since old models linger there.
    """
    givers = _distinct(model for _, model in reversed(_notes.get().parts))
    fitting = [model for model in givers if _shared(model, names) and set(names).isdisjoint(model.absent)]
    return fitting[:1] if _notes.get() is _PROGRAM else fitting


def _beside(models: Sequence[Model], typed: Sequence[Condition], spec: Model | None) -> Origin:
    """Add to the models that a claim shows. Another's part with states in it must not be read differently."""
    names, owned = plain_names(typed), _owned(typed)
    absent = set(names).intersection(*(model.absent for model in models))
    found = chain(*_sources(typed, spec)) if absent else ()
    models = [*models, *(m for m in found if m.root is models[0].root and absent & {*m.state_names})]
    sides = (side for side in _sides(typed) if id(side) not in owned and not side.is_Relational)
    pairs = ((giver, own) for own in (plain_names([side]) for side in sides) for giver in _givers(own))
    rivals = [giver.name for giver, own in pairs if giver not in models and _is_rival(giver, models, own)]
    return Origin(models, tuple(dict.fromkeys([models[0].name, *rivals])) if rivals else ())


def _is_rival(giver: Model, models: Sequence[Model], names: Sequence[str]) -> bool:
    """Say whether an expression in some states would be read differently if it came from the giver."""
    states = [x for x in names if x in giver.state_names]
    if any(model.root == giver.root for model in models):
        return any(all(x in model.absent for model in models) for x in states)
    if _notes.get() is _PROGRAM:  # an old model that only shares a name is no reason for doubt
        states = [x for x in states if not any(_shared(model, [x]) for model in models)]
    return bool(states) and all(_bearing(model, names) != _bearing(giver, names) for model in models)


def origin_of(
    typed: Sequence[Condition], at: Iterable[str], named: Sequence[Model], spec: Model | None
) -> Origin:
    """Find the models of a claim from its conditions as they were typed. It has `named` some itself."""
    names = [*plain_names(typed), *at]
    if shown := [*named, *_owned(typed).values()]:
        return _beside(shown, typed, spec)
    if sources := _sources(typed, spec):
        others = [model for model in _givers(names) if all(model.root != m.root for m in chain(*sources))]
        choices = [_one_of([*others, *models], names) for models in sources]
        rivals = dict.fromkeys(name for choice in choices for name in choice.rivals)
        return Origin([model for choice in choices for model in choice.models], tuple(rivals))
    others = [model for model in known_models() if _shared(model, names)]
    if spec is None:
        return _one_of(others, names)
    others = [model for model in others if not _shared(model, names) <= _shared(spec, names)]
    others += [model for model in _givers(names) if model is not spec and _notes.get() is not _PROGRAM]
    return _one_of([*others, spec] if _shared(spec, names) or not others else others, names)


def refuse_doubtful(claims: Iterable[Claim]) -> None:
    for claim in (claim for claim in claims if claim.rivals):
        listed = " or ".join(f"`{name}`" for name in claim.rivals)
        raise SpecError(
            f"Claim `{claim.id}`: It could be about the model {listed}, which differ in what they assume "
            "of its symbols. Name the one that is meant: Claim(…, model=…)."
        )
