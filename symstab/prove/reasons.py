"""A shortened proof in words."""

from collections.abc import Iterator, Mapping, Sequence

import sympy

from symstab.algebra import signs
from symstab.algebra.display.compact import is_loss, summands
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import Sign
from symstab.algebra.rational import vanishes
from symstab.algebra.sympy_types import Condition
from symstab.algebra.term import NIL, Term, substitute, total, variable
from symstab.prose import Prose, joined, say
from symstab.prove.calculation import Calculation, Shortened

_MOST_SHOWN = 5
_IDENTITY = "The difference of the two sides expands to zero"
_LONG = "The calculation is left to the certificate."
_REST = "The rest of the calculation is left to the certificate."
_WORDS = {
    signs.POSITIVE: "positive",
    signs.NEGATIVE: "negative",
    signs.NONNEGATIVE: "non-negative",
    signs.NONPOSITIVE: "at most zero",
    signs.NONZERO: "not zero",
    signs.ZERO: "zero",
}


def reason(found: Shortened, *, is_identity: bool = False) -> Prose:
    if is_identity:
        is_free = found.is_whole and not any(c.equations for c in found.calculations)
        return say(
            "{}{}.", _IDENTITY, "" if is_free else ", once any equations among the hypotheses are used"
        )
    # That a denominator is not zero is a step that any reader sees.
    told = [c for c in found.calculations if c.goal.allowed != signs.NONZERO] or list(found.calculations)
    told = [c for c in told if to_expr(c.goal.term) != 0]
    plain = [c for c in told if not c.name and c.value is c.goal.term and not c.known]
    worked = [c for c in told if c not in plain]
    evident = _listing([_inequality(Sign(c.value, c.sign)) for c in plain[:_MOST_SHOWN]])
    sentences = list(_sentences(worked[:_MOST_SHOWN], found.unknowns))
    if plain and not worked:
        sentences.append(say("Term by term, {}{}.", evident, ", and so on" * bool(plain[_MOST_SHOWN:])))
    elif plain:
        sentences.append(say("The other signs show term by term."))
    if not found.is_whole or worked[_MOST_SHOWN:]:
        return joined([*sentences, _REST]) if worked else say(_LONG)
    if isinstance(found.denied, Sign):
        sentences.append(say("So {} cannot hold.", _inequality(found.denied)))
    elif found.denied:
        sentences.append(say("So the hypotheses cannot all hold."))
    return joined(sentences)


def _sentences(calculations: Sequence[Calculation], unknowns: frozenset[str]) -> Iterator[Prose]:
    """Each new variable is defined once, and two different ones never share a letter."""
    letters: dict[tuple[Term, int], Term] = {}
    taken = frozenset[str]().union(*(c.goal.term.variables for c in calculations))
    for each in calculations:
        own = {name for name, _, _ in each.slacks}
        taken |= each.value.variables - own
        renamed: dict[str, Term] = {}
        for name, definition, sign in each.slacks:
            key = substitute(definition, renamed), sign
            if key not in letters:
                taken |= definition.variables - own
                letters[key] = variable(next(s for k in range(1, 99) if (s := f"s_{k}") not in taken))
                taken |= letters[key].variables
                yield say("Put {}, which the hypotheses make {}.", _equal(letters[key], key[0]), _WORDS[sign])
            renamed[name] = letters[key]
        yield _sentence(each, renamed, unknowns, is_first=each is calculations[0])


def _sentence(
    each: Calculation, letters: Mapping[str, Term], unknowns: frozenset[str], *, is_first: bool
) -> Prose:
    term, value, sign = each.goal.term, substitute(each.value, letters), each.sign
    known = [Sign(substitute(f.term, letters), f.allowed) for f in each.known]
    is_steady = all(equation.variables & unknowns for equation in each.equations)
    opening = f"By the {'steady-state ' * is_steady}equations," if each.equations else "We have"
    opening = ("The steady state has" if is_first else "Then") if each.name else opening
    if value is NIL:
        return say("{} {}.", opening, _inequality(Sign(term, signs.ZERO)))
    is_itself = len(known) == 1 and any(vanishes(known[0].term - side * value) for side in (1, -1))
    if not each.name and is_itself and vanishes(term - value):
        source = "The hypotheses and the equations give" if each.equations else "The hypotheses give"
        return say("{} {}.", source, _inequality(Sign(term, sign)))
    since = " by the hypotheses" if is_itself else ""
    since_known = say(", since {}", _listing(list(map(_inequality, known)))) if known and not since else since
    if not each.name and to_expr(term) == to_expr(value):
        return say("{} {}{}.", opening, _inequality(Sign(term, sign)), since_known)
    equal = _equal(each.name or term, value)
    return say("{} {}, which is {}{}.", opening, equal, _WORDS[sign], since_known)


def _equal(left: Term, right: Term) -> Condition:
    return sympy.Eq(to_expr(left), to_expr(right), evaluate=False)


def _inequality(atom: Sign) -> Condition:
    """Put the gains on one side and the losses on the other."""
    terms = summands(atom.term)
    gains, losses = total(t for t in terms if not is_loss(t)), total(-t for t in terms if is_loss(t))
    if gains is NIL:
        gains, losses, atom = losses, NIL, Sign(losses, signs.negated(atom.allowed))
    operator = signs.RELATION[atom.allowed]
    return sympy.Rel(to_expr(gains), to_expr(losses), "==" if operator == "=" else operator, evaluate=False)


def _listing(items: Sequence[Condition]) -> Prose:
    return joined([joined(items[:-1], ", "), *items[-1:]], " and ")
