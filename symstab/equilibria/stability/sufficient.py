"""Short conditions, each of which is proved to make a family stable, and to hold at an exact point."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product

import numpy as np
from flint import fmpq

from symstab.algebra import hurwitz, signs
from symstab.algebra.display.compact import Compactor, length
from symstab.algebra.formula import (
    TRUE,
    Formula,
    all_of,
    atoms,
    conjuncts,
    map_terms,
    negation,
    placed,
    positive,
    zero,
)
from symstab.algebra.patterns import is_metzler
from symstab.algebra.point import Point
from symstab.algebra.rational import Ring
from symstab.algebra.term import Term, as_term, substitute
from symstab.equilibria.existence.samples import Samples
from symstab.equilibria.stability.blocks import Quantity, Spectrum
from symstab.equilibria.stability.regrouping import Regrouping, can_regroup
from symstab.errors import OutOfReach
from symstab.numeric.validated import validated_states
from symstab.prove.sampling.floats import Array

_LONGEST = 32  # symbols of a whole condition
_SPELLED = 6  # symbols of a part that is given in the states and parameters
_MOST_CONDITIONS = 3
_WORTHWHILE = 0.05  # the share of the stable samples that a further condition must add
_ENOUGH = 25
_TRIES = 4


def _size(formula: Formula) -> int:
    return sum(length(atom.term) for atom in atoms(formula))


def _grouped(term: Term) -> Term:
    ring = Ring(sorted(term.variables))
    return Compactor(ring).sum(ring.ratio(term).numerator)


def _exactly(quantity: Quantity) -> Formula:
    if quantity.explicit and _size(quantity.explicit) <= max(_SPELLED, length(quantity.in_names)):
        return quantity.explicit
    return (
        positive(_grouped(quantity.in_names))
        if length(quantity.in_names) <= 3 * _LONGEST
        else positive(quantity.in_names)
    )


@dataclass(frozen=True)
class Sufficiency:
    """Samples near the `usual` values choose among the conditions, if enough of them are stable."""

    blocks: Sequence[Spectrum]
    usual: Mapping[str, float]
    is_alone: bool  # no other family lies on the face

    @property
    def _is_too_large(self) -> bool:
        """Whether some block has too many open quantities for any short condition."""
        return any(
            b.size > hurwitz.LARGE and any(q.is_open for q in b.quantities) and not is_metzler(b.pattern)
            for b in self.blocks
        )

    def _spelled(self, formula: Formula) -> Formula:
        return map_terms(formula, self.blocks[0].entries.spelled)

    def _stable_among(self, samples: Samples) -> Array:
        return samples.where(all_of(q.stated for block in self.blocks for q in block.quantities if q.is_open))

    @cached_property
    def _samples(self) -> Samples:
        general = self.blocks[0].entries.region.samples
        near = replace(general, usual=self.usual)
        return near if self.usual and self._stable_among(near).sum() >= _ENOUGH else general

    @cached_property
    def _stable(self) -> Array:
        return self._stable_among(self._samples)

    def _exact(self, block: Spectrum) -> Formula:
        doubtful = [quantity for quantity in block.quantities if quantity.is_open]
        by_minors = (
            [self._by_minors(block)] if doubtful and block.size > 2 and is_metzler(block.pattern) else []
        )
        return min([all_of(map(_exactly, doubtful)), *by_minors], key=_size)

    def exact(self) -> Formula | None:
        """Return the exact condition in the entries, if that is short."""
        if self._is_too_large:
            return None
        whole = all_of(map(self._exact, self.blocks))
        return (
            short
            if _size(whole) <= 2 * _LONGEST and _size(short := self._pruned(whole)) <= _LONGEST
            else None
        )

    def _options(self, block: Spectrum) -> Iterator[Formula]:
        doubtful = [quantity for quantity in block.quantities if quantity.is_open]
        yield self._exact(block)
        if doubtful and can_regroup(block) and not is_metzler(block.pattern):
            for regrouping in self._regroupings(block):
                for found in (regrouping.by_comparisons(doubtful), regrouping.by_groups(doubtful)):
                    yield from [found] if found is not None else []

    def _by_minors(self, block: Spectrum) -> Formula:
        """A Metzler matrix is stable exactly when the leading minors of its negative are positive."""
        matrix = [[-entry for entry in row] for row in hurwitz.submatrix(block.entries.names, block.indices)]
        minors = (hurwitz.determinant(hurwitz.submatrix(matrix, range(k + 1))) for k in range(block.size))
        return all_of(positive(_grouped(as_term(minor))) for minor in minors)

    def _regroupings(self, block: Spectrum) -> Iterator[Regrouping]:
        """Give the entries the signs that the stable samples most often have."""
        named, names = block.entries.named, block.names
        seen = np.array([np.sign(self._samples.values(named[name][0])) for name in names]).T
        for pattern, _ in Counter(map(tuple, seen[self._stable].tolist())).most_common(2):
            sides = dict(zip(names, map(signs.sign_of, pattern), strict=True))
            if all(side != signs.ZERO and side & named[name][1] for name, side in sides.items()):
                yield Regrouping(block, sides, self._samples, self._stable & (seen == pattern).all(axis=1))

    def _pruned(self, condition: Formula) -> Formula:
        """Drop the parts that follow from the others."""
        entries, kept = self.blocks[0].entries, list(conjuncts(condition))
        for part in sorted(kept, key=_size, reverse=True):
            others = all_of(other for other in kept if other != part)
            is_likely = not self._samples.where(self._spelled(all_of([others, negation(part)]))).any()
            if is_likely and (
                entries.implies(others, part) or entries.proves(self._spelled(part), self._spelled(others))
            ):
                kept.remove(part)
        return all_of(kept)

    def conditions(self) -> list[Formula]:
        """Return the shortest condition that often holds, and then those that hold where it does not."""
        if self._is_too_large or not self._stable.any():
            return []
        options = [
            [f for f in dict.fromkeys(self._options(b)) if _size(f) <= 2 * _LONGEST] for b in self.blocks
        ]
        joint = dict.fromkeys(self._pruned(all_of(parts)) for parts in islice(product(*options), 16))
        covers = {f: self._samples.where(self._spelled(f)) for f in joint if _size(f) <= _LONGEST}
        found: list[Formula] = []
        left = self._stable.copy()
        while covers and len(found) < _MOST_CONDITIONS:
            shares = {f: (where & left).sum() / self._stable.sum() for f, where in covers.items()}
            least = max(shares.values()) * (0.8 if found else 0.4)
            best = min((f for f in covers if shares[f] >= least), key=_size)
            if not shares[best] or (found and shares[best] < _WORTHWHILE):
                break
            if self._is_inhabited(best, where := covers.pop(best)):
                found, left = [*found, best], left & ~where
        return [f for f in found if f != TRUE]

    def is_seen_stable(self) -> bool:
        exact = all_of(q.stated for block in self.blocks for q in block.quantities if q.is_open)
        return not self._is_too_large and self._is_inhabited(exact, self._stable)

    def _is_inhabited(self, condition: Formula, where: Array) -> bool:
        """Round the parameters of a sample, solve exactly, and decide the condition there."""
        locus = self._samples.locus
        frame, field = locus.frame, locus.frame.face.field
        sums: dict[str, Term] = {}
        for index, formula in (pair for pair in locus.formulas if pair[0] in frame.sums):
            sums[frame.atoms.ring.names[index]] = substitute(frame.atoms.term(formula), sums)
        own = [] if self.is_alone else [zero(frame.atoms.term(p)) for p in (*locus.ties, *locus.equations)]
        goal = placed(all_of([field.assumed, frame.face.smooth, self._spelled(condition), *own]), sums)
        for tried, position in enumerate(np.flatnonzero(where)[:_TRIES]):
            sample = self._samples.point(int(position))
            values = {
                name: _rounded(sample[name], 2 + tried)
                for name in sample
                if name not in (*field.states, *sums)
            }
            with suppress(OutOfReach, ZeroDivisionError):
                points = validated_states(frame.face, {p: values[p] for p in field.parameters}).isolated
                if any(Point({**values, **point}).holds(goal) for point in points):
                    return True
        return False


def _rounded(value: float, digits: int) -> fmpq:
    leading, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    return int(leading.replace(".", "")) * fmpq(10) ** (int(exponent) - digits + 1)
