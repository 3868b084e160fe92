"""The point at which a claim fails, in sentences."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction

import sympy

from symstab.checking.verdict import Verdict, Witness
from symstab.checking.witnesses.description import rough
from symstab.claim import Claim
from symstab.prose import Prose, joined, say
from symstab.reporting.typesetting.digits import as_decimal
from symstab.reporting.typesetting.shortening import size
from symstab.reporting.wording.conditions import listing, spectrum

_INEXACT_DIGITS = 30
_LONGEST_EXACT = 5  # characters
_FEWEST_ONES = 3
_MOST_LINES = 4
_LONGEST_REPEATED = 12  # nodes


def taken(witness: Witness, verdict: Verdict) -> Prose:
    """Return the values that the claim leaves free. Those equal to 1 are named together."""
    claim = verdict.claim
    chosen = {name: text for name, text in witness.parameters.items() if not _is_fixed(name, text, claim)}
    others = {name: text for name, text in chosen.items() if text != "1"}
    parameters = _assigned(chosen)
    if len(chosen) - len(others) >= _FEWEST_ONES:
        which = " ".join(filter(None, ["every", "other" * bool(others), "free" * bool(claim.at)]))
        parameters = [*_assigned(others), say("{} parameter equal to 1", which)]
    is_told = "That state has" in str(verdict.finding.detail)
    order = [x for model in claim.models[:1] for x in model.root.state_names if x in witness.state]
    state = _assigned(
        {x: witness.state[x] for x in (*order, *witness.state) if x not in claim.at and not is_told}
    )
    if not parameters and not state:
        return Prose()
    return say("Take {}.", joined([listing(parameters), listing(state)], ", with "))


def _assigned(values: Mapping[str, str]) -> list[Prose]:
    return [
        say("{} {} {}", sympy.Symbol(name), "≈" if _is_rounded(text) else "=", _number(text))
        for name, text in values.items()
    ]


def _is_rounded(text: str) -> bool:
    return "." in text and len(text) >= _INEXACT_DIGITS


def _number(text: str) -> str:
    if _is_rounded(text):
        return rough(Fraction(text), 6)
    decimal = as_decimal(Fraction(text))
    return decimal if decimal and "^" not in decimal else text


def _is_fixed(name: str, value: str, claim: Claim) -> bool:
    return name in claim.at and claim.at[name] == sympy.Rational(value)


def further(witness: Witness, verdict: Verdict) -> Iterator[Prose]:
    """Yield the equilibria that the finding has not given, and how the hypotheses come out."""
    detail = str(verdict.finding.detail)
    is_local = "eigenvalues" not in detail and re.search(
        r"\.((un)?stable|saddle)", str(verdict.claim.statement)
    )
    listed = list(witness.equilibria.items())
    is_last_told = "That state has" in detail and "steady state" in detail
    points = [
        joined(
            [_point(name, point), spectrum(witness.eigenvalues.get(name, ()) if is_local else ())],
            ", with eigenvalues ",
        )
        for name, point in listed[: len(listed) - is_last_told]
        if f"{name} is (" not in detail
        and f"{name} has the steady" not in detail
        and (is_local or set(point.values()) != {"0"})
    ]
    yield from [say("There {}.", joined(points, "; "))] if points else []
    lines = [line for line in witness.values if not str(line.parts[0]).endswith("statement")]
    lines = [line for line in lines if "sides" in str(line.parts[-4:]) or "fails" in line.parts]
    lines = [line for line in lines if not re.match(r"A part of (the )?hypothesis", str(line.parts[0]))]
    yield from map(_unrepeated, lines if len(lines) <= _MOST_LINES else [])


def _unrepeated(line: Prose) -> Prose:
    """Drop the long formula from `Hypothesis 2, …, holds`, since the claim above shows it."""
    match line.parts:
        case (str(role), ", ", sympy.Rel() as formula, ", ", *rest) if size(formula) > _LONGEST_REPEATED:
            return Prose((role, " ", *rest))
    return line


def _point(name: str, point: Mapping[str, str]) -> Prose:
    is_exact = all(len(text) <= _LONGEST_EXACT for text in point.values())
    values = (_number(text) if is_exact else rough(Fraction(text)) for text in point.values())
    return say("{} {} ({})", sympy.Symbol(name), "=" if is_exact else "≈", ", ".join(values))
