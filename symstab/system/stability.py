"""Where the eigenvalues of a matrix of terms lie, as formulas in its entries."""

from collections.abc import Iterator

from symstab.algebra import hurwitz
from symstab.algebra.formula import TRUE, Formula, all_of, any_of, negation, negative, nonnegative, positive
from symstab.algebra.term import Term, as_term, function, total


def block_polynomials(matrix: hurwitz.Matrix) -> list[list[Term]]:
    """Return the characteristic polynomial of each irreducible block, smallest first."""
    blocks = sorted(hurwitz.irreducible_blocks(matrix), key=len)
    return [list(map(as_term, hurwitz.charpoly(hurwitz.submatrix(matrix, block)))) for block in blocks]


def stable(polynomials: list[list[Term]]) -> Formula:
    """Every root has negative real part exactly when these are positive (Liénard and Chipart)."""
    return all_of(positive(q) for p in polynomials for q in hurwitz.hurwitz_conditions(p))


def unstable(polynomials: list[list[Term]]) -> Formula:
    """Some root has positive real part exactly when a real root, or the sum of two roots, is positive.

    Then the polynomial of the roots, or that of their sums, has a negative coefficient; and otherwise none.
    """
    return any_of(negative(q) for p in polynomials for q in hurwitz.closed_half_plane_conditions(p))


def saddle(polynomials: list[list[Term]]) -> Formula:
    """Some root has positive real part, and some negative."""
    return all_of([unstable(polynomials), unstable([hurwitz.reflected(p) for p in polynomials])])


def exactly(kind: str, matrix: list[list[Term]]) -> Formula:
    return {"stable": stable, "unstable": unstable, "saddle": saddle}[kind](block_polynomials(matrix))


def implied_by(kind: str, truth: bool, matrix: list[list[Term]]) -> Formula:
    """Return the exact condition or its negation, together with simpler ones that follow from it.

    A stable polynomial has positive coefficients (Stodola). A matrix that is not stable has a block that is
    not, and that block meets no condition that suffices.
    """
    blocks = [
        hurwitz.submatrix(matrix, block) for block in sorted(hurwitz.irreducible_blocks(matrix), key=len)
    ]
    if kind == "stable" and not truth:
        by_blocks = any_of(
            all_of([negation(exactly(kind, b)), *map(negation, _sufficient(b))]) for b in blocks
        )
        is_costly = (
            len(blocks) > 1 and len(matrix) <= 4 and not all(a.rational for row in matrix for a in row)
        )
        # With functions in it, a paper's conditions on the whole polynomial are best met in their own form.
        return all_of(
            [
                by_blocks,
                negation(stable([list(map(as_term, hurwitz.charpoly(matrix)))])) if is_costly else TRUE,
            ]
        )
    if kind == "stable":
        coefficients = [c for polynomial in block_polynomials(matrix) for c in polynomial[1:]]
        return all_of([exactly(kind, matrix), *map(positive, coefficients)])
    return exactly(kind, matrix) if truth else negation(exactly(kind, matrix))


def _sufficient(block: list[list[Term]]) -> Iterator[Formula]:
    """Yield conditions, each of which makes a block of three or more states stable.

    See Horn and Johnson, Matrix Analysis, 6.1.1, and Topics in Matrix Analysis, 2.5.3.
    """
    size = len(block)
    if size < 3:
        return
    for rows in (block, list(zip(*block, strict=True))):  # Gershgorin's discs, by rows and by columns
        yield all_of(
            negative(total(a if j == i else _size(a) for j, a in enumerate(row)))
            for i, row in enumerate(rows)
        )
    # A Metzler matrix is stable if the leading principal minors of its negative are positive.
    minors = [hurwitz.determinant([[-a for a in row[:k]] for row in block[:k]]) for k in range(1, size + 1)]
    beside = [block[i][j] for i in range(size) for j in range(size) if i != j]
    yield all_of([*map(nonnegative, beside), *(positive(as_term(minor)) for minor in minors)])


def _size(entry: Term) -> Term:
    return as_term(abs(entry.value)) if entry.op == "number" else function("abs", entry)
