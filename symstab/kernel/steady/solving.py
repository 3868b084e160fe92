"""Every feasible steady state on a face, exactly, at given parameter values or along one parameter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice, pairwise, product
from typing import Any, TypeAlias

from flint import fmpq

from symstab.algebra.formula import FALSE, TRUE, atoms, defined, placed, strictly
from symstab.algebra.number_field import Exact, exact_sign, value_at
from symstab.algebra.point import Point
from symstab.algebra.polynomial import Poly
from symstab.algebra.rational import Ring
from symstab.algebra.systems.elimination import Branch, decompose
from symstab.algebra.systems.lifting import critical_polynomials, rational_between, real_points, sorted_roots
from symstab.algebra.term import Term, substitute
from symstab.errors import OutOfReach
from symstab.kernel.hypotheses import require
from symstab.system.face import Face

_GRID = [fmpq(1), *(fmpq(10) ** k for k in (-1, 1, -2, 2, -4, 4, -8, 8))]
_MAX_TRIED = 2000

Points: TypeAlias = tuple[dict[str, Exact], ...]


@dataclass(frozen=True)
class SteadyStates:
    """The steady states on one face. Each point gives every state, and any parameter that is irrational.

    `isolated` is complete unless `samples` is not empty: then there is a continuum, and these are
    some of its points. There may be more points unless `complete`. For a field that is not rational,
    coordinates can be balls.
    """

    isolated: Points
    samples: Points = ()
    complete: bool = True

    @property
    def points(self) -> Points:
        return self.isolated + self.samples


def _branches(
    face: Face, equations: Sequence[Poly], nonzero: Sequence[Poly], values: Mapping[str, fmpq]
) -> list[Branch]:
    index = face.field.ring.index
    fixed = {index[name]: values[name] for name in face.field.parameters if name in values}
    equations, nonzero = ([poly.subs(fixed) for poly in polys] for polys in (equations, nonzero))
    return list(decompose(equations, [index[x] for x in face.unknowns], face.domains, nonzero=nonzero))


def members(face: Face, points: Iterable[Mapping[int, Any]], values: Mapping[str, fmpq]) -> Points:
    """Keep the solutions of a face's equations that lie in its set. Every list of steady states ends here."""
    names, inside, kept = face.field.ring.names, placed(face.inside, values), []
    for point in points:
        named = dict.fromkeys(face.field.states, fmpq(0)) | {names[index]: v for index, v in point.items()}
        is_member = Point(named).holds(inside)
        require(is_member is not None, "whether a steady state is feasible")
        kept += [named] if is_member else []
    return tuple(sorted(kept, key=lambda point: [float(point[x]) for x in face.field.states]))


def _collect(
    face: Face, branches: Iterable[Branch], known: Mapping[int, Exact], values: Mapping[str, fmpq]
) -> SteadyStates:
    """Return the members of some branches.

    On a branch with one free unknown, the points move continuously between two critical values, and
    stay in the set or out of it. So one member there shows a continuum, and all others lie at those values.
    """
    isolated: list[dict[int, Exact]] = []
    samples: list[dict[int, Exact]] = []
    for branch in branches:
        if not branch.free:
            isolated += real_points(branch, face.domains, known)
        elif len(branch.free) == 1 and not known:
            (free,), walls = branch.free, (atom.term for atom in atoms(placed(face.inside, values)))
            roots = sorted_roots(
                critical_polynomials(branch, watching(face.field.ring, walls)), free, None, None
            )
            for value in [*roots, *(rational_between(*ends) for ends in pairwise([None, *roots, None]))]:
                if exact_sign(value) & face.domains[free]:
                    found = real_points(branch, face.domains, {free: value})
                    (isolated if any(value is root for root in roots) else samples).extend(found)
        elif all(value_at(constraint, known) == 0 for constraint in branch.constraints):
            inner = list(islice(_inner_points(face, branch, known, values), 1))
            require(inner, "a feasible point on what may be a continuum of steady states")
            samples += inner
    return SteadyStates(members(face, isolated, values), members(face, samples, values))


def watching(ring: Ring, terms: Iterable[Term]) -> list[Poly]:
    """Return polynomials between whose zeros each term is defined and keeps its sign."""
    listed = list(terms)
    ratios = map(ring.ratio, dict.fromkeys([*listed, *(need.term for need in atoms(defined(listed)))]))
    return [poly for ratio in ratios for poly in (ratio.numerator, ratio.denominator)]


def _inner_points(
    face: Face, branch: Branch, known: Mapping[int, Exact], values: Mapping[str, fmpq]
) -> Iterator[dict[int, Exact]]:
    """Yield points with simple roots, strictly inside the set. A continuum of members passes through each."""
    names, inside = face.field.ring.names, strictly(placed(face.inside, values), face.field.states)
    for free in islice(product(_GRID, repeat=len(branch.free)), _MAX_TRIED):
        for point in real_points(
            branch, face.domains, {**known, **dict(zip(branch.free, free, strict=True))}
        ):
            is_simple = all(value_at(poly.derivative(index), point) != 0 for index, poly in branch.chain)
            if is_simple and Point({names[index]: v for index, v in point.items()}).holds(inside):
                yield point


def _lacks_exceptions(
    face: Face, branches: Iterable[Branch], known: Mapping[int, Exact], values: Mapping[str, fmpq]
) -> bool:
    """Say whether every steady state is a regular one, given the branches of the face's exceptions."""
    with suppress(OutOfReach):
        return face.field.doubt == FALSE and not _collect(face, branches, known, values).points
    return False


def steady_states(face: Face, values: Mapping[str, fmpq]) -> SteadyStates:
    """Return the feasible steady states of a rational field.

    Those at which the rates are defined as written are the members of the equations' branches. Any other
    solves one of the face's `exceptions`, so the list is complete if none of these has a member.
    """
    require(values.keys() >= {*face.field.parameters}, "that each parameter has a value")
    return _steady_states(face, tuple((name, values[name]) for name in face.field.parameters))


@lru_cache(maxsize=256)
def _steady_states(face: Face, pairs: tuple[tuple[str, fmpq], ...]) -> SteadyStates:
    values = dict(pairs)
    if values and (face.exceptional != FALSE or face.field.meaningful != TRUE):
        return _steady_states(Face(face.field.fixing(values), face.pattern), ())
    found = _collect(face, _branches(face, face.equations, face.denominators, values), {}, values)
    odd = (branch for system in face.exceptions for branch in _branches(face, system, (), values))
    return replace(found, complete=_lacks_exceptions(face, odd, {}, values))


@dataclass(frozen=True)
class Curve:
    """The steady states on a face as one parameter varies. `values` gives the other parameters."""

    face: Face
    parameter: str
    values: Mapping[str, fmpq]

    @cached_property
    def _fixed(self) -> dict[str, fmpq]:
        return {name: value for name, value in self.values.items() if name != self.parameter}

    @cached_property
    def branches(self) -> list[Branch]:
        return _branches(self.face, self.face.equations, self.face.denominators, self._fixed)

    @cached_property
    def _exceptions(self) -> list[Branch]:
        return [b for system in self.face.exceptions for b in _branches(self.face, system, (), self._fixed)]

    def critical(self, watched: Iterable[Term]) -> Iterator[Poly]:
        """Yield polynomials in the parameter, in the field's ring, between whose zeros nothing changes.

        There the steady states keep their number and move continuously, and along each of them each
        watched term in the states and parameters stays defined and keeps its sign.
        """
        face, fixed = self.face, {**self._fixed, **self.face.origin}
        own = [atom.term for formula in (face.field.meaningful, face.field.doubt) for atom in atoms(formula)]

        def polys(terms: Iterable[Term]) -> list[Poly]:
            return watching(face.field.ring, (substitute(term, fixed) for term in terms))

        walls = polys(atom.term for atom in atoms(face.inside))
        seen = [*polys(watched), *walls]
        yield from (poly for poly in polys(own) if not poly.is_zero())
        for branch, terms in [*((b, seen) for b in self.branches), *((b, walls) for b in self._exceptions)]:
            require(branch.constraints or not branch.free, "that the steady states form no continuum")
            yield from critical_polynomials(branch, terms)

    def is_regular_at(self, value: Exact) -> bool:
        """Say whether the `branches` give just the steady states at this value."""
        face, index = self.face, self.face.field.ring.index.get(self.parameter)
        is_defined = Point({**self._fixed, self.parameter: value}).holds(face.field.meaningful)
        return bool(is_defined) and _lacks_exceptions(
            face, self._exceptions, {} if index is None else {index: value}, self._fixed
        )

    def at(self, value: Exact) -> SteadyStates:
        """Return the steady states at one value of the parameter, which may be irrational."""
        index = self.face.field.ring.index.get(self.parameter)
        if index is None or isinstance(value, fmpq):
            return steady_states(self.face, {**self._fixed, self.parameter: value})
        require(self.is_regular_at(value), "that the rates have a value at each steady state there")
        return _collect(self.face, self.branches, {index: value}, self._fixed)
