"""The steady states on a face, and the values of one parameter at which they can change."""

import itertools
import math
from dataclasses import dataclass
from functools import lru_cache

from .arithmetic import Abstain, Root, approximate, distance, evaluate, margin, mp
from .polynomials import INVERSE, SLICES, generator, possible_values, put, real_solutions, ring_of
from .spectrum import characteristic, hurwitz


@dataclass(frozen=True)
class SteadyStates:
    states: tuple
    complete: bool  # Otherwise they are samples of what may be a continuum.

    def such_that(self, condition):
        return SteadyStates(tuple(filter(condition, self.states)), self.complete)

    def count(self):
        if self.complete:
            return len(self.states)
        if any(distance(*pair) < 1e-9 for pair in itertools.combinations(self.states, 2)):
            return mp.inf
        raise Abstain("the samples of a continuum do not settle a count")

    def any(self):
        if not self.states and not self.complete:
            raise Abstain("no sample of a continuum is of this kind")
        return bool(self.states)


@lru_cache(maxsize=20_000)
def on_face(flow, listed, equations=(), slices=SLICES):
    """The steady states of any sign: the listed states are not zero, and the others are unless real.

    `equations` are further formulas that must vanish.
    """
    unknowns = tuple(name for name in flow.states if name in listed or name in flow.model.real)
    irrational = tuple((name, value) for name, value in flow.point if isinstance(value, Root))
    rational = tuple((name, value) for name, value in flow.point if not isinstance(value, Root))
    found, complete = [], True
    for piece in _pieces(flow.model, equations) if unknowns else ():
        system, nonzero = _restricted(flow.model, _at_values(piece, rational), listed)
        solutions, are_all = real_solutions(system, nonzero, unknowns, irrational, slices)
        found += [tuple(solution.get(name, mp.zero) for name in flow.states) for solution in solutions]
        complete &= are_all
    if not unknowns:
        found = [(mp.zero,) * len(flow.states)]
    states = []
    for state in found:
        is_new = all(distance(state, other) > 1e-100 for other in states)
        if is_new and all(state[flow.states.index(name)] for name in listed) and flow.is_steady(state):
            states.append(state)
    return SteadyStates(tuple(states), complete)


def faces(model):
    signed = [name for name in model.states if name not in model.real]
    return [face for size in range(len(signed) + 1) for face in itertools.combinations(signed, size)]


def all_feasible(flow):
    """The feasible steady states of every face, with samples of each continuum."""
    return [
        state for face in faces(flow.model) for state in on_face(flow, face).states if flow.side(state) >= 0
    ]


@lru_cache(maxsize=20_000)
def critical_values(model, others, parameter, listed, kinds=("zero", "pair", "wall")):
    """Where a steady state of the face may have a zero eigenvalue, have an imaginary pair, or meet a wall.

    `others` has the values of the other parameters. Also says whether these are all such values.
    """
    if any(isinstance(value, Root) for _, value in others):
        raise Abstain("critical values beside an irrational parameter")
    size, found, complete = len(model.states), set(), True
    absent = _absent(model, listed)
    for piece in _pieces(model, tuple(map(margin, model.region))):
        fractions = _at_values(piece, others)
        rates, walls = fractions[:size], fractions[size:]
        system, nonzero = _restricted(model, rates, listed)
        states = [generator(nonzero.ring, name) for name in model.states]
        boundaries = []
        if "zero" in kinds:
            rows = [[put(top.diff(state), absent) for state in states] for top, _ in rates]
            boundaries.append(characteristic(rows)[-1])
        if "pair" in kinds and size > 1:
            # At a steady state this is the Jacobian times the product of the denominators.
            common = math.prod({bottom for _, bottom in rates})
            rows = [[put(top.diff(x) * common.quo(bottom), absent) for x in states] for top, bottom in rates]
            boundaries.append(hurwitz(characteristic(rows), size - 1))
        if "wall" in kinds:
            boundaries += [generator(nonzero.ring, name) for name in listed]
            boundaries += [put(top, absent) for top, _ in walls]
        for boundary in boundaries:
            values = possible_values((*system, boundary), nonzero, parameter)
            complete &= values is not None
            found.update(values or ())
    return tuple(sorted(found, key=approximate)), complete


@lru_cache(maxsize=5_000)
def _pieces(model, formulas):
    """The rates and the formulas as rational functions, once for each choice of a side at each corner."""
    field = ring_of((INVERSE, *model.states, *model.parameters)).to_field()
    texts = [rate for state, rate in model.rates if state in model.states] + list(formulas)
    corners = sum(text.count(name) for text in texts for name in ("Min", "Max", "Abs"))
    pieces = []
    for sides in itertools.product((0, 1), repeat=corners):
        remaining = list(sides)

        def either(*arguments, remaining=remaining):
            return arguments[remaining.pop()]

        names = {"number": field, "Min": either, "Max": either, "Abs": lambda u, f=either: f(u, -u)}
        names |= {str(symbol): each for symbol, each in zip(field.symbols, field.gens, strict=True)}
        names |= dict.fromkeys(model.held_at_zero, field.zero)
        for name, formula in model.define:
            names[name] = evaluate(formula, names)
        fractions = [evaluate(text, names) for text in texts]
        pieces.append(tuple((each.numer, each.denom) for each in fractions))
    return pieces


@lru_cache(maxsize=20_000)
def _at_values(piece, point):
    names = {str(symbol) for symbol in piece[0][0].ring.symbols}
    values = {name: value for name, value in point if name in names}
    fractions = [(put(top, values), put(bottom, values)) for top, bottom in piece]
    if not all(bottom for _, bottom in fractions):
        raise Abstain("a rate is defined nowhere")
    return tuple((top, bottom) if bottom.is_ground else top.cancel(bottom) for top, bottom in fractions)


def _absent(model, listed):
    return {name: 0 for name in model.states if name not in listed and name not in model.real}


def _restricted(model, fractions, listed):
    """The numerators on the face without their factors of listed states, and what may not be zero there."""
    absent, ring = _absent(model, listed), fractions[0][0].ring
    present = [generator(ring, name) for name in listed]
    system, nonzero = [], math.prod(present, start=ring.one)
    for top, bottom in fractions:
        top, bottom = put(top, absent), put(bottom, absent)
        if not bottom:
            raise Abstain("a denominator is zero on a whole face")
        for state in present:
            while top and not top.rem(state):
                top = top.quo(state)
        system.append(top)
        nonzero *= bottom
    return tuple(system), nonzero
