"""A derivation as text for a terminal. What would fill screens is left to `--json`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

import sympy
from rich.console import RenderableType
from rich.text import Text

from symstab.algebra.sympy_types import Condition, Mathematics
from symstab.equilibria.results import SHOWN_STATES, Account, Block, Derivation, Linearisation
from symstab.equilibria.traversal import formulas_in
from symstab.model.model import natural_order
from symstab.naming.lettering import Definition, needed
from symstab.prose import plain
from symstab.reporting.terminal.rows import Row, defined, filled, headed_rows, packed
from symstab.reporting.wording.counts import by_number, by_powers, how_many

_LONG = 330  # characters of one formula, or of the definitions that a condition needs
_MOST_NUMBERS = 5
_SCREEN = 1100  # characters of a system of equations
_BY_HURWITZ = "`--json` defines these from the Jacobian, and `--at` decides them at given values"


def parts(derivation: Derivation, brief: bool) -> Iterator[RenderableType]:
    model, states = derivation.model, derivation.model.state_names
    is_full = not brief and len(states) <= SHOWN_STATES
    views = [_View(account, brief=brief, is_full=is_full) for account in derivation.accounts]
    bodies = [list(view.rows()) for view in views]
    own = [needed(derivation.names, *view.shown) for view in views]
    uses = Counter(d for names in own for d in names)
    head = [
        d
        for d in derivation.names
        if uses[d] > 1 or d.symbol.name in model.root.define or (uses[d] and d.is_general)
    ]
    head = needed(derivation.names, *(d.symbol for d in head))
    rows = [("conserved", defined(total)) for total in derivation.conserved] + [
        ("let", line) for line in packed(head)
    ]
    for x, row in zip(states, derivation.jacobian.tolist(), strict=True) if is_full else ():
        rows += [("Jacobian", f"∂{x}'/∂{y} = {plain(e)}") for y, e in zip(states, row, strict=True) if e != 0]
    yield from [headed_rows(rows)] if rows else []
    for account, body, names in zip(derivation.accounts, bodies, own, strict=True):
        present = {state.name for state in account.family.support}
        point = ", ".join(x if x in present else "0" for x in states)
        yield Text.assemble("\n", (account.family.label, "bold"), f" = ({point})")
        yield headed_rows([*(("let", line) for line in packed([d for d in names if d not in head])), *body])
    if not derivation.accounts and not derivation.gaps:
        yield "\nFor generic parameter values there is no feasible equilibrium."
    yield from (f"\n{case.text}" for case in derivation.special)


def _in_order(condition: Condition) -> list[Condition]:
    own = condition.args if isinstance(condition, sympy.And) else [condition]
    return sorted(
        own, key=lambda part: (not part.is_Relational or not part.lhs.is_Symbol, natural_order(plain(part)))
    )


def _fit(definitions: Sequence[Definition], room: int) -> bool:
    return all(taken <= room for taken in accumulate(len(defined(d)) for d in definitions))


class _View:
    """`shown` collects the formulas in the rows, so that just their names are defined."""

    def __init__(self, account: Account, *, brief: bool, is_full: bool) -> None:
        self._account, self._family, self._brief, self._is_full = account, account.family, brief, is_full
        self.shown: list[Mathematics] = []

    def _text(self, item: Mathematics, instead: str = "") -> str:
        if instead and len(plain(item)) > _LONG:
            return instead
        self.shown += formulas_in(item)
        return plain(item)

    def _joined(self, condition: Condition, first: str = "iff") -> list[str]:
        if condition in (sympy.true, sympy.false):
            return ["always" if condition else "never"]
        texts = [self._text(part, "a long condition, which `--json` gives") for part in _in_order(condition)]
        return filled([f"{first} {texts[0]}".lstrip(), *(f"and {text}" for text in texts[1:])], " ")

    def _defined(self, definitions: Sequence[Definition]) -> list[str]:
        self.shown += [d.value for d in definitions]
        return filled(map(defined, definitions))

    def rows(self) -> Iterator[Row]:
        family, linear = self._family, self._family.linearisation
        yield from (("where", line) for line in self._where())
        yield from (("exists", line) for line in self._exists())
        if linear:
            yield from self._linear(linear) if self._is_full else ()
            yield from self._stable(linear)
        for threshold in family.thresholds if self._is_full else ():
            self.shown += formulas_in(threshold.text)
            yield "thresholds", str(threshold.text)
        self.shown += formulas_in(family.notes)
        yield from (("note", str(note)) for note in family.notes)

    def _where(self) -> Iterator[str]:
        family, unknowns = self._family, self._account.unknowns
        stated = formulas_in((family.coordinates, family.equations, family.exists, family.stable))
        pending = [Definition(d.symbol, d.value) for d in needed(family.constants, *stated)]
        pending = [Definition(d.symbol, d.value) for d in family.constants] if self._is_full else pending
        for state, value in family.coordinates.items():
            if state in family.free or (unknowns and state == unknowns[0]):
                yield from self._defined(pending)
                pending = []
                yield from [f"{state} is free"] if state in family.free else self._equations(unknowns)
            elif value != 0 and state not in unknowns:
                pending.append(Definition(state, value))
        yield from self._defined(pending)

    def _equations(self, unknowns: Sequence[sympy.Symbol]) -> Iterator[str]:
        equations, subject = self._family.equations, ", ".join(map(str, unknowns))
        verb = "solves" if len(unknowns) == 1 else "solve"
        self.shown += unknowns
        if not self._account.is_solved and sum(len(plain(e)) for e in equations) > (
            _LONG if self._brief else _SCREEN
        ):
            yield f"{subject} {verb} the model's steady-state equations, which have no short form here"
            return
        self.shown += equations
        texts = [plain(by_powers(e, unknowns[0]) if len(unknowns) == 1 else e) for e in equations]
        yield from (f"{'and' if k else f'{subject} {verb}'} {text} = 0" for k, text in enumerate(texts))

    def _exists(self) -> Iterator[str]:
        account, exists = self._account, self._family.exists
        if not account.is_solved:
            yield "at each feasible solution"
        elif not account.unknowns:
            yield from self._joined(exists)
        else:
            yield from (
                ["at each real solution"]
                if exists is sympy.true
                else self._joined(exists, "at each solution with")
            )
        is_cut = False
        for (least, most), conditions in list(by_number(account.cases).items())[:_MOST_NUMBERS]:
            room = _LONG / 2 if self._brief or not most else _LONG
            kept = conditions if sum(len(plain(when)) for when in conditions) <= room else conditions[:1]
            first, *rest = (" and ".join(map(self._text, _in_order(when))) for when in kept)
            lines = [f"{how_many(least, most)} if {first}", *(f"or if {text}" for text in rest)]
            yield from [f"always {how_many(least, most)}"] if kept == [sympy.true] else filled(lines, ", ")
            is_cut |= kept != conditions
        yield from ["(`--json` has further cases)"] * is_cut

    def _stable(self, linear: Linearisation) -> Iterator[Row]:
        family = self._family
        stable = linear.stable if family.in_entries is None else family.in_entries
        sufficient = [c for c in family.stable_if if c != stable][: 1 if self._brief else None]
        exact, short = needed(linear.definitions, stable), needed(linear.entries, *sufficient)
        is_defined = self._is_full or stable is family.in_entries or _fit(exact, _LONG)
        used = (
            []
            if self._is_full
            else [d for d in linear.definitions if d in short or (is_defined and d in exact)]
        )
        if not _fit(used, 2 * _LONG):
            used, is_defined = [], False
        yield from (("with", line) for line in self._defined(used))
        if stable is sympy.false and linear.has_zero_eigenvalue and not linear.is_repelling:
            yield "stable", "never by the Jacobian alone: it is not hyperbolic"
            return
        yield from (("stable", line) for line in self._joined(stable))
        yield from [] if is_defined else [("stable", f"({_BY_HURWITZ})")]
        for condition in sufficient:
            yield from (("stable", line) for line in self._joined(condition, "so if"))

    def _linear(self, linear: Linearisation) -> Iterator[Row]:
        cells = [list(map(str, row)) for row in linear.matrix.tolist()]
        width = max((len(cell) for row in cells for cell in row), default=0)
        yield from (("Jacobian", f"[ {'  '.join(cell.ljust(width) for cell in row)} ]") for row in cells)
        yield from (("Jacobian", line) for line in self._defined([*linear.entries, *linear.minors]))
        for block in linear.blocks:
            heading = "eigenvalue" if len(block.states) == 1 else "block"
            yield from ((heading, line) for line in self._block(block))

    def _block(self, block: Block) -> Iterator[str]:
        states = ", ".join(map(str, block.states))
        if len(block.states) == 1:
            yield f"{plain(block.eigenvalues[0])}  (along {states})"
            return
        powers = [f"λ^{k}" if k > 1 else "λ" * k for k in range(len(block.coefficients), -1, -1)]
        terms = [
            powers[0],
            *(f"{d.symbol}*{p}".rstrip("*") for d, p in zip(block.coefficients, powers[1:], strict=True)),
        ]
        yield f"({states}): {' + '.join(terms) if block.coefficients else block.reason}"
        yield from (f"  {defined(definition)}" for definition in (*block.coefficients, *block.determinants))
        for requirement in block.requirements:
            if requirement.explicit not in (sympy.true, requirement.named):
                yield f"  {plain(requirement.named)} {' '.join(self._joined(requirement.explicit))}"
