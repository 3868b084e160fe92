"""Points of a family at random parameter values. They only save the search for a proof of what is false."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import Formula, Sign, all_of, conjuncts, has_sign
from symstab.algebra.term import Term, substitute, variable
from symstab.equilibria.existence.locus import Locus
from symstab.prove.chart import Chart
from symstab.prove.sampling.floats import Array, Cloud

_POINTS = 900
_GENERATIONS = 6
_ENOUGH = 350
_NEWTON_STEPS = 14
_CLEAR = 1e-6  # a margin that the error of Newton's method does not explain
_NEAR = 0.02
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Samples:
    """Each generation of points is drawn near those of the last that came closest to being feasible.

    The first is drawn around the `usual` values, if there are any.
    """

    locus: Locus
    usual: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def _feasible(self) -> Cloud:
        with np.errstate(all="ignore"):
            inside = self._margin(self._cloud, all_of(self._wanted)) > 0 if self._cloud.points.size else []
        return self._at(
            self._cloud.points[:, np.broadcast_to(inside, self._cloud.points.shape[1]).astype(bool)]
        )

    @property
    def size(self) -> int:
        """The number of feasible points. `where`, `values` and `point` speak of those."""
        return int(self._feasible.points.shape[1])

    def where(self, formula: Formula) -> Array:
        with np.errstate(all="ignore"):
            return np.broadcast_to(
                self._margin(self._feasible, formula) > _ROUNDING if self.size else False, self.size
            )

    def values(self, term: Term) -> Array:
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._feasible.term(term).value, self.size)

    def point(self, position: int) -> dict[str, float]:
        atoms = self.locus.frame.atoms
        pairs = zip(atoms.ring.names, self._feasible.points[:, position].tolist(), strict=True)
        return {name: value for name, value in pairs if name not in atoms.calls}

    def has_point(self, formula: Formula) -> bool:
        """Say whether some point clearly satisfies a formula, taking an equation as "nearly zero"."""
        alive = np.ones(self._cloud.points.shape[1], bool)
        with np.errstate(all="ignore"):
            for part in conjuncts(formula) if alive.size else ():
                nearly = isinstance(part, Sign) and part.allowed == signs.ZERO
                alive &= self._margin(self._cloud, part) > (-_NEAR if nearly else _CLEAR)
        return bool(alive.any())

    def _margin(self, cloud: Cloud, formula: Formula) -> Array:
        return cloud.of_formula(formula, lambda _: False)

    def _at(self, points: Array) -> Cloud:
        return Cloud(Chart(self.locus.frame.atoms.ring, 0), points)

    @cached_property
    def _formulas(self) -> dict[str, Term]:
        """Each state that has a formula, in the parameters and the unsolved states."""
        atoms = self.locus.frame.atoms
        found: dict[str, Term] = {}
        for index, formula in self.locus.formulas:
            found[atoms.ring.names[index]] = substitute(atoms.term(formula), found)
        return found

    @cached_property
    def _equations(self) -> list[Term]:
        return [substitute(self.locus.frame.atoms.term(poly), self._formulas) for poly in self.locus.sources]

    @cached_property
    def _wanted(self) -> list[Formula]:
        frame, names = self.locus.frame, self.locus.frame.atoms.ring.names
        signed = [i for i in frame.unknowns if frame.domains[i] != signs.ANY]
        return [
            *(has_sign(variable(names[i]), frame.domains[i]) for i in signed),
            *conjuncts(frame.face.field.assumed),
        ]

    @cached_property
    def _cloud(self) -> Cloud:
        frame, random, wanted = self.locus.frame, np.random.default_rng(0), self._wanted
        names = frame.atoms.ring.names
        points = np.exp(random.standard_normal((len(names), _POINTS)) * np.resize([0.7, 1.5, 2.5], _POINTS))
        for name, row, domain in zip(names, points, frame.domains, strict=True):
            if self.usual.get(name):
                row[:] = self.usual[name] * np.exp(random.standard_normal(_POINTS) * 0.8)
            else:
                row *= random.choice([1, -1], _POINTS) if domain & signs.NEGATIVE else domain != signs.ZERO
        kept, feasible = [], 0
        with np.errstate(all="ignore"):
            for generation in range(_GENERATIONS):
                solved = self._solve(points, _NEWTON_STEPS // (2 if generation else 1))
                cloud = self._at(points)
                misses = sum((self._margin(cloud, part) <= 0 for part in wanted), np.where(solved, 0, 99))
                kept.append(points[:, solved])
                feasible += int((misses == 0).sum())
                if feasible >= _ENOUGH and (generation or not self.locus.unsolved):
                    break
                best = np.argsort(misses, kind="stable")[: max(_POINTS // 15, int((misses == 0).sum()))]
                points = points[:, np.resize(best, _POINTS)] * np.exp(
                    random.standard_normal(points.shape) * (0.4 if self.usual else 0.7)
                )
        return self._at(np.hstack(kept))

    def _solve(self, points: Array, steps: int) -> Array:
        """Move the points onto the family, by Newton's method in logarithms. Return where that worked."""
        rows = [index for index in self.locus.unsolved if index not in self.locus.free]
        for _ in range(steps if rows and self._equations else 0):
            self._newton_step(points, rows)
        cloud, index = self._at(points), self.locus.frame.atoms.ring.index
        solved = np.ones(_POINTS, bool)
        for equation in self._equations:
            solved &= abs(cloud.term(equation).margin) < 1e-10
        for name, formula in self._formulas.items():
            points[index[name]] = cloud.term(formula).value
        return solved & np.isfinite(points).all(axis=0)

    def _newton_step(self, points: Array, rows: list[int]) -> None:
        def residuals(row: int | None) -> Array:
            moved = points.copy()
            moved[[] if row is None else [row]] *= 1 + 1e-7
            cloud = self._at(moved)
            return np.array(
                [np.broadcast_to(cloud.term(equation).margin, _POINTS) for equation in self._equations]
            )

        base = residuals(None)
        slopes = np.nan_to_num(
            np.array([(residuals(row) - base) * 1e7 for row in rows]).T, posinf=0, neginf=0
        )
        across = slopes.transpose(0, 2, 1)
        normal = across @ slopes
        normal += (1e-12 * normal.trace(axis1=1, axis2=2)[:, None, None] + 1e-30) * np.eye(len(rows))
        step = np.linalg.solve(normal, across @ np.nan_to_num(base.T[:, :, None], posinf=0, neginf=0))[
            :, :, 0
        ].T
        points[rows] *= np.exp(-step / np.maximum(1.0, abs(step).max(axis=0) / 1.2))
