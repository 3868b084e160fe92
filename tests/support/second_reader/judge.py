"""Holds a verdict, as its JSON gives it, against the reading of the claim."""

import ast
import random
import re
from dataclasses import dataclass, replace
from fractions import Fraction

from .arithmetic import (
    Abstain,
    Undefined,
    approximate,
    distance,
    exact_value,
    last_digit,
    mp,
    nearest_fraction,
    parsed,
)
from .description import names_in
from .flow import flow_at, point_of
from .reading import BARE_STATE, ON_SOLUTIONS, Outcome, at_bifurcation, bifurcations_in, is_admissible, read
from .steady_states import critical_values

ORDINARY = [Fraction(each) for each in ("1/2", "1", "2", "3")]
HAIR = Fraction(1, 10**6)
MOST_POINTS = 12  # for one verdict; the time of a run is about proportional to it
WITNESS_ERROR = 1e-25  # A witness's coordinates have at least 30 digits.
# The states in a witness against one of these are a rival steady state or a point of a wall.
OWN_WITNESSES = (*ON_SOLUTIONS, "globally_stable", "attracts")


@dataclass(frozen=True)
class Judgement:
    kind: str  # "agrees", "abstains" or "objects"
    reason: str = ""


def judge(claim, verdict):
    """`verdict` is proved, refuted or vacuous."""
    try:
        if verdict["verdict"] != ("proved" if claim.some else "refuted"):
            return _judge_for_all(claim, verdict["verdict"])
        if verdict["witness"]:
            return _judge_witness(claim, verdict["witness"])
        return _judge_without_witness(claim, verdict["detail"])
    except (Abstain, Undefined) as reason:
        return Judgement("abstains", str(reason))


def _examples(claim):
    """The outcomes of which one instance settles the claim."""
    return {Outcome.HOLDS} if claim.some else {Outcome.FAILS, Outcome.MISSING}


def _judge_for_all(claim, verdict):
    """A verdict on all values agrees if no point contradicts it, and at some point it could have been."""
    forbidden = {Outcome.HOLDS, Outcome.FAILS} if verdict == "vacuous" else _examples(claim)
    telling = {Outcome.HOLDS} if verdict == "proved" else set(Outcome) - {Outcome.UNKNOWN}
    judgement = Judgement("abstains", "no point that was tried meets the hypotheses")
    for values in _points(claim)[:MOST_POINTS]:
        for instance in read(claim, values):
            if instance.outcome in forbidden:
                return Judgement("objects", f"at {_shown(values, instance)}, {instance.outcome.value}")
            if instance.outcome in telling:
                judgement = Judgement("agrees")
            elif instance.reason and judgement.kind != "agrees":
                judgement = Judgement("abstains", instance.reason)
    return judgement


def _judge_witness(claim, witness):
    values = {name: _fraction(text) for name, text in witness["parameters"].items()}
    for name, value in _fixed(claim).items():
        if name in values and abs(approximate(values[name]) - approximate(value)) > 1e-9:
            return Judgement("objects", f"the witness does not have the value of {name} that `at` gives")
        values[name] = value
    bifurcating = {node.args[0].id for node in bifurcations_in(claim)}
    if missing := {*claim.model.parameters, *claim.constants} - values.keys():
        raise Abstain(
            f"the witness has no value for a {'parameter' if missing - {*claim.constants} else 'constant'}"
        )
    # The witness's own value of a bifurcation's parameter is of no account.
    if not _is_in_range(claim, values) or not (bifurcating or is_admissible(claim, values)):
        return Judgement("objects", f"the witness {_shown(values)} is not admissible")

    flow = flow_at(claim.model, point_of(values))
    states = {name: _state(flow, each) for name, each in witness["equilibria"].items()}
    for name, state in states.items() if not bifurcating else ():
        if max(map(abs, flow.rates(state))) > WITNESS_ERROR * (1 + max(map(abs, state))) ** 4:
            return Judgement("objects", f"the witness's {name} is not a steady state")
    if witness["state"]:
        states[BARE_STATE] = _state(flow, witness["state"])
    # An irrational state comes in decimals, and an equation need not hold of those.
    is_rounded = any("." in text for text in witness["state"].values())
    if bifurcating or is_rounded or re.search("|".join(OWN_WITNESSES), " ".join(claim.texts)):
        return _judge_instances(claim, values, read(claim, values, states.values()))

    if witness["state"]:
        is_whole = witness["state"].keys() >= set(flow.states)
        if witness["state"].keys() - set(flow.states) or (is_whole and flow.side(states[BARE_STATE]) <= 0):
            return Judgement("objects", f"the witness's state {witness['state']} is not interior")
        claim = _with_bare_states(claim)
    instances = read(claim, values, states.values())
    judgement = _judge_instances(claim, values, instances)
    if judgement.kind == "objects":
        return judgement
    same = [each for each in instances if _has_states(each, states)]
    # An instance with fewer states chosen stands for those that were not tried, which are not the witness's.
    same = [each for each in same if each.chosen.keys() >= states.keys()] or same
    if not any(each.outcome in _examples(claim) | {Outcome.UNKNOWN} for each in same):
        return Judgement("objects", f"at {_shown(values)} the witness names the wrong states")
    return judgement


def _with_bare_states(claim):
    """`always(condition)` claims the same as the condition, which the witness's state must then break."""
    whole = re.fullmatch(r"model\.always\((.*)\)", claim.statement)
    in_states = names_in(*claim.given) & {*claim.model.states, *dict(claim.model.define)}
    return (
        replace(claim, statement=whole[1]) if whole and not (claim.some or claim.iff or in_states) else claim
    )


def _has_states(instance, states):
    return all(
        chosen and distance(chosen, states[name]) < WITNESS_ERROR * (1 + max(map(abs, chosen)))
        for name, chosen in instance.chosen.items()
        if name in states
    )


def _judge_instances(claim, values, instances):
    if any(each.outcome in _examples(claim) for each in instances):
        return Judgement("agrees")
    for each in instances:
        if each.outcome is Outcome.UNKNOWN:
            return Judgement("abstains", each.reason)
    return Judgement(
        "objects", f"at the witness {_shown(values, instances[0])}, {instances[0].outcome.value}"
    )


def _judge_without_witness(claim, detail):
    """An irrational witness is given in decimals, and is recognised among the critical values."""
    if not claim.free_parameters and not claim.constants:
        return _judge_instances(claim, _fixed(claim), read(claim, _fixed(claim)))
    sentence = detail.partition("in decimals")[0] if "in decimals" in detail else ""
    decimals = {
        name: Fraction(text) for name, text in re.findall(r"(\w+) = (-?\d+(?:[./]\d+)?)\b(?!e)", sentence)
    }
    values = {name: value.limit_denominator(1000) for name, value in decimals.items()} | _fixed(claim)
    inexact = [
        name for name in decimals if abs(approximate(values[name]) - approximate(decimals[name])) > 1e-10
    ]
    if len(inexact) == 1 and {*claim.model.parameters, *claim.constants} == values.keys():
        (name,) = inexact
        for value in _critical(claim, values, name):
            if abs(approximate(value) - approximate(decimals[name])) < 1e-10:
                values[name] = value
                if not _is_in_range(claim, values) or not is_admissible(claim, values):
                    return Judgement("objects", f"the witness {_shown(values)} is not admissible")
                return _judge_instances(claim, values, read(claim, values))
    for values in _points(claim)[: 2 * MOST_POINTS]:
        if any(each.outcome in _examples(claim) for each in read(claim, values)):
            return Judgement("agrees")
    return Judgement("abstains", "there is no witness, and none was found")


def _points(claim):
    """Admissible points, with thresholds, zeros and the ends of the range before ordinary ones."""
    choice = random.Random(repr(claim))
    free = [*claim.free_parameters, *claim.constants]
    varied = [
        name for name in claim.free_parameters if name not in {n.args[0].id for n in bifurcations_in(claim)}
    ]
    bases = [_fixed(claim) | {name: choice.choice(ORDINARY) for name in free} for _ in range(6)]
    special, ordinary = [], list(bases)
    if varied:
        name = claim.over.parameter if claim.over else choice.choice(varied)
        critical = _critical(claim, bases[0], name)
        special += [{**bases[0], name: value} for value in critical]
        for value in critical:
            ordinary += [
                {**bases[0], name: nearest_fraction(approximate(value), 9) + h} for h in (HAIR, -HAIR)
            ]
        ordinary += [{**bases[0], name: value} for value in (Fraction(1, 100), Fraction(100))]
    for name in set(varied) & set(claim.model.real):
        special += [{**bases[0], name: value} for value in (Fraction(0), Fraction(-1))]
    for name in claim.constants:
        special += [{**bases[0], name: value} for value in (Fraction(1, 100), Fraction(100))]
    if claim.over:
        low, high = _ends(claim)
        ends = [end + h for end, h in ((low, HAIR), (high, -HAIR)) if end is not None]
        special += [{**bases[0], claim.over.parameter: end} for end in ends]
        ordinary += [{**base, claim.over.parameter: sum(ends) / len(ends)} for base in bases]
    for name, formula in _thresholds(claim):
        for base in bases[:3] if name in varied else ():
            try:
                value = exact_value(formula, point_of(at_bifurcation(claim, base)))
            except (Abstain, Undefined):
                continue
            special.append({**base, name: value})
            ordinary += [{**base, name: nearest_fraction(approximate(value), 9) * k} for k in ORDINARY[::2]]

    def usable(points):
        points = list({point_of(values): values for values in points}.values())
        choice.shuffle(points)
        return [values for values in points if _is_in_range(claim, values) and is_admissible(claim, values)]

    special = usable(special)
    ordinary = [values for values in usable(ordinary) if values not in special]
    return special[: MOST_POINTS // 2] + ordinary + special[MOST_POINTS // 2 :]


def _thresholds(claim):
    """Each parameter that the claim compares with a formula in the parameters, and that formula."""
    known = {*claim.model.parameters, *claim.constants, "sqrt"}
    for text in (*claim.texts, *claim.model.assume):
        for node in ast.walk(parsed(text)):
            match node:
                case ast.Compare(ast.Name(name), _, [other]) | ast.Call(
                    ast.Name("Eq"), [ast.Name(name), other]
                ):
                    if names_in(ast.unparse(other)) <= known:
                        yield name, ast.unparse(other)


def _critical(claim, values, name):
    others = point_of({other: values[other] for other in claim.model.parameters if other != name})
    found = set()
    for listed in {each.listed for each in claim.equilibria}:
        try:
            found.update(critical_values(claim.model, others, name, listed)[0])
        except Abstain:
            continue
    return sorted(found, key=approximate)


def _fixed(claim):
    return {name: exact_value(text) for name, text in claim.at}


def _unquoted(text):
    return str(Fraction(text.strip("'\""))) if text[0] in "'\"" else text


def _ends(claim):
    """The ends of `over`, with the benefit of a printed end's last digit given to the claim."""
    texts = (claim.over.low, claim.over.high)
    ends = [None if text == "None" else exact_value(_unquoted(text)) for text in texts]
    quarter = [] if None in ends else [(ends[1] - ends[0]) / 4]
    for index, inwards in enumerate((1, -1)):
        if "." in texts[index]:
            doubt = min([last_digit(texts[index].strip("'\"")), *quarter])
            ends[index] += doubt * (-inwards if claim.some else inwards)
    return ends


def _is_in_range(claim, values):
    if not claim.over:
        return True
    (low, high), value = _ends(claim), approximate(values[claim.over.parameter])
    return (low is None or approximate(low) < value) and (high is None or value < approximate(high))


def _fraction(text):
    try:
        return Fraction(text)
    except ValueError:
        raise Abstain("a witness's value is not a number") from None


def _state(flow, coordinates):
    """A coordinate that a witness leaves out does not matter, and is small so as to lie in a region."""
    return tuple(approximate(_fraction(coordinates.get(name, "1/1000"))) for name in flow.states)


def _shown(values, instance=None):
    shown = [f"{name} = {mp.nstr(approximate(value), 10)}" for name, value in sorted(values.items())]
    for name, state in instance.chosen.items() if instance else ():
        shown.append(f"{name} = ({', '.join(mp.nstr(each, 8) for each in state)})" if state else f"no {name}")
    return ", ".join(shown)
