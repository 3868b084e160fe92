"""Where the eigenvalues of a matrix of up to three rows lie."""

import itertools
from dataclasses import dataclass

from .arithmetic import sign


@dataclass(frozen=True)
class Spectrum:
    """How many eigenvalues lie left of the imaginary axis, right of it, at zero, and elsewhere on it."""

    left: int
    right: int
    zero: int
    imaginary: int
    all_real: bool

    @property
    def on_axis(self):
        return self.zero + self.imaginary


LOCAL_STATEMENTS = {
    "stable": lambda s: not s.right and not s.on_axis,
    "unstable": lambda s: s.right > 0,
    "saddle": lambda s: s.right > 0 and s.left > 0,
    "hyperbolic": lambda s: not s.on_axis,
    "source": lambda s: not s.left and not s.on_axis,
    "node": lambda s: not s.on_axis and not (s.left and s.right) and s.all_real,
    "focus": lambda s: not s.on_axis and not (s.left and s.right) and not s.all_real,
}


def determinant(rows):
    if len(rows) == 1:
        return rows[0][0]
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors))


def characteristic(rows):
    """[1, A1, ..., An], the coefficients of det(λI − J), from the principal minors."""
    coefficients = [1]
    for size in range(1, len(rows) + 1):
        subsets = itertools.combinations(range(len(rows)), size)
        minors = [determinant([[rows[i][j] for j in subset] for i in subset]) for subset in subsets]
        coefficients.append((-1) ** size * sum(minors))
    return coefficients


def hurwitz(coefficients, order):
    padded = dict(enumerate(coefficients))
    return determinant([[padded.get(2 * j - i + 1, 0) for j in range(order)] for i in range(order)])


def spectrum_of(rows):
    coefficients = characteristic(rows)[1:]
    while coefficients and sign(coefficients[-1]) == 0:
        coefficients.pop()
    right, imaginary, all_real = 0, 0, True
    match coefficients:
        case [a]:
            right = int(sign(a) < 0)
        case [a, b]:
            all_real = sign(a * a - 4 * b) >= 0
            if sign(b) < 0:
                right = 1
            elif sign(a) == 0:
                imaginary = 2
            elif sign(a) < 0:
                right = 2
        case [a, b, c]:
            all_real = sign(18 * a * b * c - 4 * a**3 * c + a * a * b * b - 4 * b**3 - 27 * c * c) >= 0
            if sign(a * b - c) == 0 and sign(b) > 0:  # (λ² + b)(λ + a)
                right, imaginary = int(sign(a) < 0), 2
            elif sign(c) > 0:
                right = 0 if sign(a) > 0 and sign(a * b - c) > 0 else 2
            else:
                right = 3 if sign(a) < 0 and sign(a * b - c) < 0 else 1
    size = len(coefficients)
    return Spectrum(size - right - imaginary, right, len(rows) - size, imaginary, all_real)
