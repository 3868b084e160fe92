"""What a claim says at one point of its parameters: the manual's tables, line by line.

A condition is True, False, or None if it speaks of an equilibrium that does not exist.
"""

import ast
import enum
import operator
import re
from ast import Attribute, BinOp, Call, Compare, Constant, Name, Subscript, UnaryOp
from dataclasses import dataclass, field, replace
from fractions import Fraction

from . import solutions
from .arithmetic import (
    STEP,
    Abstain,
    Undefined,
    agrees_with_printed,
    approximate,
    distance,
    exact_value,
    moved,
    mp,
    parsed,
    sign,
)
from .bifurcations import has_bifurcation
from .description import Claim, names_in
from .flow import Flow, flow_at, point_of
from .polynomials import SLICES
from .spectrum import LOCAL_STATEMENTS, characteristic, determinant, hurwitz, spectrum_of
from .steady_states import critical_values, on_face

BIFURCATIONS = ("hopf", "transcritical", "fold", "pitchfork")
ON_SOLUTIONS = ("invariant", "traps", "bounded", "ultimately", "persistent", "no_cycles", "oscillates")
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
BARE_STATE = "the bare states"


class Outcome(enum.Enum):
    HOLDS = "the hypotheses and the statement hold"
    FAILS = "the hypotheses hold and the statement fails"
    MISSING = "an equilibrium that the statement needs does not exist"
    OUTSIDE = "the claim says nothing"
    UNKNOWN = "the reader cannot tell"


@dataclass(frozen=True)
class Instance:
    """The outcome for one choice of a steady state for each equilibrium, and of the bare states."""

    outcome: Outcome
    chosen: dict
    reason: str = ""


class _Unchosen(Exception):
    """The claim speaks of an equilibrium, or of the bare states, for which no state is chosen yet."""


class _Absent(Exception):
    """An expression speaks of an equilibrium that does not exist."""


def read(claim, values, hints=()):
    """Every instance of the claim at these admissible values. Where only samples were tried, one is UNKNOWN.

    `hints` are states that join the samples of the interior and of a continuum.
    """
    try:
        flow = flow_at(claim.model, point_of(at_bifurcation(claim, values)))
    except Undefined:
        return [Instance(Outcome.OUTSIDE, {})]
    except Abstain as reason:
        return [Instance(Outcome.UNKNOWN, {}, str(reason))]
    instances = list(Reading(claim, flow, tuple(hints)).instances())
    if bifurcations_in(claim) and {"And", "Or"} & names_in(claim.statement):
        beside = flow_at(claim.model, point_of(values))
        others = Reading(claim, flow, tuple(hints), beside_bifurcation=beside).instances()
        if {each.outcome for each in instances} != {each.outcome for each in others}:
            return [
                Instance(
                    Outcome.UNKNOWN, {}, "the manual does not say where a bifurcation's neighbour is read"
                )
            ]
    return instances


def at_bifurcation(claim, values):
    """The values, with the parameter of the claim's bifurcation put at its value."""
    for node in bifurcations_in(claim):
        parameter, value = node.args[:2]
        exact = (
            Fraction(value.value) if _is_printed(value) else exact_value(ast.unparse(value), point_of(values))
        )
        values = {**values, parameter.id: exact}
    return values


def bifurcations_in(claim):
    nodes = ast.walk(parsed(claim.statement))
    return [
        node for node in nodes if isinstance(node, Call) and getattr(node.func, "attr", "") in BIFURCATIONS
    ]


def is_admissible(claim, values):
    """Whether the values have the right signs, which `at` may set to zero, and meet `assume`."""
    for name, value in values.items():
        if name not in claim.model.real and sign(approximate(value)) < (0 if name in dict(claim.at) else 1):
            return False
    reading = Reading(claim, flow_at(claim.model, point_of(values)))
    return all(reading.truth(parsed(condition)) for condition in claim.model.assume)


def _is_printed(node):
    return isinstance(node, Constant) and isinstance(node.value, str)


def _all(truths):
    truths = list(truths)
    return False if False in truths else None if None in truths else True


def _not(truth):
    return None if truth is None else not truth


@dataclass(frozen=True)
class Reading:
    claim: Claim
    flow: Flow
    hints: tuple = ()
    chosen: dict = field(default_factory=dict)
    # If given, what `And` or `Or` joins to a bifurcation is read here, and not at the bifurcation's value.
    beside_bifurcation: Flow | None = None

    def choosing(self, name, state):
        return replace(self, chosen={**self.chosen, name: state})

    def instances(self):
        try:
            try:
                yield Instance(self.outcome(), self.chosen)
            except _Unchosen as unchosen:
                yield from self._instances_for_each(*unchosen.args)
        except Undefined:
            if not self._free_parameters() and self._may_lack_an_equilibrium():
                # The one refutes the claim, the other excuses it, and the manual puts neither first.
                yield Instance(Outcome.UNKNOWN, self.chosen, "both missing and undefined at given values")
            else:
                yield Instance(Outcome.OUTSIDE, self.chosen)
        except Abstain as reason:
            yield Instance(Outcome.UNKNOWN, self.chosen, str(reason))

    def _instances_for_each(self, name):
        if name == BARE_STATE:
            states, complete = self.interior_samples(), False
        else:
            try:
                members = self.members(name)
            except _Unchosen as earlier:
                yield from self._instances_for_each(*earlier.args)
                return
            states, complete = members.states, members.complete
        for state in states or [None] * complete:
            yield from self.choosing(name, state).instances()
        if not complete:
            raise Abstain("only samples of the states were tried")

    def outcome(self):
        hypotheses = _all(self.truth(parsed(text)) for text in self.claim.given)
        if hypotheses is False:
            return Outcome.OUTSIDE
        statement = self.truth(parsed(self.claim.statement))
        condition = _all(self.truth(parsed(text)) for text in self.claim.iff)
        absent = {name for name, state in self.chosen.items() if state is None}
        presumed = {name for name in absent if not self._speaks_of_existence(name)}
        if not presumed and None not in (hypotheses, statement, condition):
            return Outcome.HOLDS if statement == condition else Outcome.FAILS

        free = self._free_parameters()
        if free - {node.args[0].id for node in bifurcations_in(self.claim)}:
            return Outcome.OUTSIDE
        is_needed = statement is None or presumed & names_in(self.claim.statement)
        if is_needed and hypotheses and not free and not self.claim.constants:
            return Outcome.MISSING
        raise Abstain("at given values, a condition speaks of an equilibrium that does not exist")

    def _free_parameters(self):
        return set(self.claim.free_parameters) - {self.claim.over and self.claim.over.parameter}

    def _may_lack_an_equilibrium(self):
        names = names_in(*self.claim.texts) & {each.name for each in self.claim.equilibria}
        return not all(self.chosen.get(name) for name in names)

    def _speaks_of_existence(self, name):
        words = "|".join(("exists", "unique", "count", "near", *BIFURCATIONS))
        return re.search(rf"\b{name}\.({words})", " ".join((self.claim.statement, *self.claim.iff)))

    # Equilibria

    def interior_samples(self):
        return [hint for hint in self.hints if self.flow.side(hint) > 0] + self.flow.samples

    def equilibrium(self, name):
        return next(each for each in self.claim.equilibria if each.name == name)

    def members(self, name):
        equilibrium, model = self.equilibrium(name), self.flow.model
        own_names = {"Eq", *model.states, *model.parameters, *dict(model.define)}
        cuts = [
            parsed(text)
            for text in equilibrium.where
            if text.startswith("Eq") and names_in(text) <= own_names
        ]
        equations = tuple(f"{ast.unparse(cut.args[0])} - ({ast.unparse(cut.args[1])})" for cut in cuts)
        found = on_face(self.flow, equilibrium.listed, equations)
        if not found.complete and self.hints:
            exact = {Fraction(mp.nstr(x, 30)).limit_denominator(10**9) for hint in self.hints for x in hint}
            found = on_face(self.flow, equilibrium.listed, equations, tuple(sorted({*SLICES, *exact})))
        return found.such_that(lambda state: self.belongs(name, state))

    def belongs(self, name, state):
        equilibrium = self.equilibrium(name)
        for each, value in zip(self.flow.states, state, strict=True):
            if (each in equilibrium.listed) != (value != 0) and (
                value == 0 or each not in self.flow.model.real
            ):
                return False
        if self.flow.side(state) < 0:
            return False
        there = self.choosing(BARE_STATE, state).choosing(f"any_{name}", state)
        try:
            truth = _all(there.truth(parsed(condition)) for condition in equilibrium.where)
        except Undefined:
            truth = None
        if truth is None:
            raise Abstain("a condition of `where` has no value")
        return truth

    def state_of(self, name):
        if name not in self.chosen:
            raise _Unchosen(name)
        if self.chosen[name] is None:
            raise _Absent
        return self.chosen[name]

    def state_for_formula(self, name):
        """A formula that comes out as a plain number no longer presumes that its equilibrium exists."""
        if self.chosen.get(name, ()) is None:
            raise Abstain("a formula may not presume its equilibrium")
        return self.state_of(name)

    # Statements

    def truth(self, node):
        if self.beside_bifurcation and self._is_beside_bifurcation(node):
            return replace(self, flow=self.beside_bifurcation, beside_bifurcation=None).truth(node)
        try:
            return self._truth(node)
        except _Absent:
            return None

    def _is_beside_bifurcation(self, node):
        is_in_statement = node in ast.walk(parsed(self.claim.statement))
        return is_in_statement and set(bifurcations_in(self.claim)).isdisjoint(ast.walk(node))

    def _truth(self, node):
        match node:
            case Call(Name("And"), parts):
                return _all(map(self.truth, parts))
            case Call(Name("Or"), parts):
                return _not(_all(_not(self.truth(part)) for part in parts))
            case Call(Name("Not"), [part]):
                return _not(self.truth(part))
            case Call(Name("Eq"), [left, right]):
                return self._compare(left, right) == 0
            case Compare(left, [relation], [right]):
                return OPERATORS[type(relation)](self._compare(left, right), 0)
            case Call(Name("about"), [expression, Constant(printed)]):
                return agrees_with_printed(self.number(expression), printed)
            case Call(Attribute(Name("model"), "always"), [condition]):
                return self._always(condition)
            case Call(Attribute(Name("model"), kind), conditions):
                return solutions.holds_of_model(
                    self.flow, kind, list(map(ast.unparse, conditions)), self.hints
                )
            case Attribute(Name("model"), kind):
                return solutions.holds_of_model(self.flow, kind, [], self.hints)
            case Attribute(Name(name), "exists"):
                return self.members(name).any()
            case Attribute(Name(name), "unique"):
                return self.members(name).count() == 1
            case Call(Attribute(Name(name), "near"), printed):
                return self._near(name, [each.value for each in printed])
            case Call(Attribute(Name(name), "at"), [condition]):
                return self.choosing(BARE_STATE, self.state_for_formula(name)).truth(condition)
            case Attribute(Name(name), kind) if kind in LOCAL_STATEMENTS:
                return self._local(name, kind)
            case Attribute(Name(name), "asymptotically_stable"):
                return solutions.is_asymptotically_stable(self.flow, self.state_of(name))
            case Attribute(Name(name), "globally_stable"):
                return solutions.is_globally_stable(self.flow, self.state_of(name), self.hints)
            case Call(Attribute(Name(name), "attracts"), conditions):
                return solutions.attracts(self.flow, self.state_of(name), list(map(ast.unparse, conditions)))
            case Call(Attribute(Name(name), kind), [Name(parameter), value, *direction]) if (
                kind in BIFURCATIONS
            ):
                return self._bifurcation(
                    name, kind, parameter, value, direction[0].value if direction else None
                )
        raise ValueError(f"not a statement: {ast.unparse(node)}")

    def _compare(self, left, right):
        left, right = self.number(left), self.number(right)
        if left == right == mp.inf:
            raise Abstain("two continua are compared")
        return sign(left - right)

    def _always(self, condition):
        for state in self.interior_samples():
            try:
                truth = self.choosing(BARE_STATE, state).truth(condition)
            except Undefined:
                continue
            if not truth:
                return truth
        raise Abstain("only samples of the states were tried")

    def _near(self, name, printed):
        def agrees(state):
            return all(agrees_with_printed(*pair) for pair in zip(state, printed, strict=True))

        if name.startswith("any_"):
            return agrees(self.state_of(name))
        return self.members(name).such_that(agrees).any()

    def _local(self, name, kind):
        rows = self.flow.jacobian(self.state_of(name))
        if rows is not None:
            return LOCAL_STATEMENTS[kind](spectrum_of(rows))
        if kind in ("stable", "unstable", "saddle"):
            return False
        raise Abstain("the manual does not say what this means with no Jacobian")

    def _bifurcation(self, name, kind, parameter, value, direction):
        def happens(flow):
            if not is_admissible(self.claim, dict(flow.point)):
                return False
            members = replace(self, flow=flow).members(name)
            return members.such_that(lambda x: has_bifurcation(flow, x, kind, parameter, direction)).any()

        if not _is_printed(value):
            return happens(self.flow)
        model, kinds = self.flow.model, ("pair" if kind == "hopf" else "zero",)
        if kind == "hopf" and len(model.states) == 1:
            return False
        others = tuple(each for each in self.flow.point if each[0] != parameter)
        values, complete = critical_values(model, others, parameter, self.equilibrium(name).listed, kinds)
        close = [each for each in values if agrees_with_printed(approximate(each), value.value)]
        if any(happens(self.flow.with_value(parameter, each)) for each in close):
            if not is_admissible(self.claim, dict(self.flow.point)):
                raise Abstain("a printed value is not admissible, but the true one is")
            return True
        if not complete:
            raise Abstain("the critical values are not isolated")
        return False

    # Expressions

    def number(self, node):
        match node:
            case Constant(value):
                return mp.mpf(value)
            case Name(name):
                return self._value_of(name)
            case UnaryOp(ast.USub(), operand):
                return -self.number(operand)
            case BinOp(left, operation, right):
                left, right = self.number(left), self.number(right)
                if isinstance(operation, ast.Div) and sign(right) == 0:
                    raise Undefined(ast.unparse(node))
                return OPERATORS[type(operation)](left, right)
            case Call(Name("sqrt"), [argument]):
                value = self.number(argument)
                if sign(value) < 0:
                    raise Undefined(ast.unparse(node))
                return mp.sqrt(value) if sign(value) else mp.zero
            case Attribute(Name(name), "count"):
                return mp.mpf(self.members(name).count())
            case Subscript(Name(name), Name(inner) as expression) if inner in self.equilibrium(name).listed:
                return self.choosing(BARE_STATE, self.state_of(name)).number(expression)
            case Subscript(Name(name), expression) | Call(Attribute(Name(name), "at"), [expression]):
                return self.choosing(BARE_STATE, self.state_for_formula(name)).number(expression)
            case Call(Attribute(Subscript(Name(name), Name(coordinate)), "diff"), [Name(parameter)]):
                if coordinate not in (*self.equilibrium(name).listed, *self.flow.model.real):
                    raise Abstain("an absent state's coordinate is a plain zero, with or without a branch")
                return self._along_branch(name, parameter)[self.flow.states.index(coordinate)]
            case Subscript(Attribute(Name(name), "jacobian"), ast.Tuple([Constant(i), Constant(j)])):
                return self._jacobian(name)[i][j]
            case Subscript(Attribute(Name(name), "charpoly"), Constant(index)):
                return characteristic(self._jacobian(name))[index]
            case Call(Attribute(Name(name), "delta"), [Constant(order)]):
                return hurwitz(characteristic(self._jacobian(name)), order)
            case Call(Attribute(Name("model"), "derivative"), [function]):
                rates = self.flow.rates(self.state_of(BARE_STATE))
                return self._slope(lambda there: there.number(function), rates)
            case Call(Attribute(Name("model"), "divergence"), [weight]):
                return self._divergence(weight)
            case Call(Attribute(Name("model"), "reproduction_number")):
                return self._reproduction_number()
        raise ValueError(f"not an expression: {ast.unparse(node)}")

    def _value_of(self, name):
        model = self.flow.model
        if name in dict(model.define):
            return self.number(parsed(dict(model.define)[name]))
        if name in model.states:
            return self.state_of(BARE_STATE)[model.states.index(name)]
        return mp.zero if name in model.held_at_zero else self.flow.values[name]

    def _jacobian(self, name):
        rows = self.flow.jacobian(self.state_for_formula(name))
        if rows is None:
            raise Abstain("a formula may outlive its Jacobian")
        return rows

    def _slope(self, function, direction):
        state = self.state_of(BARE_STATE)
        before, here, after = (
            function(self.choosing(BARE_STATE, moved(state, direction, k * STEP))) for k in (-1, 0, 1)
        )
        if sign((after - 2 * here + before) / STEP):
            raise Abstain("a derivative at a corner")
        return (after - before) / (2 * STEP)

    def _divergence(self, weight):
        size, total = len(self.flow.states), 0
        for i in range(size):

            def flux(there, i=i):
                return there.number(weight) * self.flow.rates(there.state_of(BARE_STATE))[i]

            total += self._slope(flux, [int(i == j) for j in range(size)])
        return total

    def _along_branch(self, name, parameter):
        """The derivative of a steady state by a parameter, from the implicit function theorem."""
        state = self.state_of(name)
        rows = self.flow.jacobian(state)
        if rows is None or sign(determinant(rows)) == 0:
            raise Undefined("a derivative where the Jacobian is not regular")
        up, down = ([rate / h for rate in self.flow.rates(state, {parameter: h})] for h in (STEP, -STEP))
        if sign(distance(up, down)):
            raise Abstain("a derivative at a corner")
        change = list(-(mp.matrix(rows) ** -1) * mp.matrix(up))
        for each, value, speed in zip(self.flow.states, state, change, strict=True):
            if value == 0 and each not in self.flow.model.real and sign(speed):
                raise Abstain("a branch leaves its face")
        return change

    def _reproduction_number(self):
        """The spectral radius of F·V⁻¹ at the disease-free state, for one or two infected states."""
        flow, infection = self.flow, self.flow.model.infection
        infected = [flow.states.index(name) for name, _ in infection.new_infections]
        found = on_face(flow, infection.disease_free).such_that(lambda x: not any(x[i] for i in infected))
        if found.count() != 1 or flow.side(found.states[0]) < 0 or flow.jacobian(found.states[0]) is None:
            raise Abstain("there is not one regular disease-free state")
        state, formulas = found.states[0], [formula for _, formula in infection.new_infections]
        axes = [[int(i == j) for j in range(len(state))] for i in infected]
        gains = mp.matrix([flow.extended(formulas, moved(state, axis, STEP)) for axis in axes]).T / STEP
        losses = gains - mp.matrix([[flow.jacobian(state)[i][j] for j in infected] for i in infected])
        if any(sign(each) < 0 for each in gains) or spectrum_of(losses.tolist()).right < len(infected):
            raise Abstain("the split into gains and losses is not that of an epidemic")
        _, a, b = [*characteristic((gains * losses**-1).tolist()), 0][:3]
        return (-a + mp.sqrt(a * a - 4 * b)).real / 2
