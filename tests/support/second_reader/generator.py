"""Seeded claims that cross every statement with every modifier and every pair of modifiers.

Each claim is built around a *target*: a point of the parameters, often a critical one, and a steady state
there. Its numbers are the values that the reader finds at the target, so that it is true or false by a hair.
"""

import itertools
import random
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

from .arithmetic import (
    Abstain,
    Root,
    Undefined,
    approximate,
    as_fraction,
    exact_value,
    mp,
    nearest_fraction,
    parsed,
)
from .description import Claim, Equilibrium, Model, Range, names_in
from .families import FAMILIES
from .flow import flow_at, point_of
from .reading import BARE_STATE, BIFURCATIONS, ON_SOLUTIONS, Reading
from .spectrum import LOCAL_STATEMENTS
from .steady_states import all_feasible, critical_values

ON_POINTS = (
    *("exists", "unique", "count", "near", "about", "coordinate", "E.at", "total", "diff"),
    *("jacobian", "charpoly", "delta", "reproduction_number", "derivative", "divergence", "bare", "always"),
    *LOCAL_STATEMENTS,
    "asymptotically_stable",
    *BIFURCATIONS,
)
STATEMENTS = (*ON_POINTS, *ON_SOLUTIONS, "globally_stable", "attracts")
MODIFIERS = (
    *("where", "region", "real", "define", "subsystem", "conserved", "assume", "positive"),
    *("at", "over", "some", "iff", "given", "Not", "And", "Or", "constant"),
)
# The chance that a claim has a modifier besides its own, for those that bring it to a boundary.
EXTRA = {"at": 0.25, "where": 0.15, "region": 0.08, "given": 0.1, "over": 0.05, "define": 0.05}
EXTRA_BY_STATEMENT = {
    **{name: {"at": 0.5} for name in ("jacobian", "charpoly", "delta", "reproduction_number")},
    **{name: {"where": 0.35} for name in LOCAL_STATEMENTS},
    **{name: {"real": 0.2} for name in ("exists", "unique", "count")},
    **{name: {"define": 0.2, "region": 0.2} for name in ("bare", "always", "derivative")},
    "transcritical": {"region": 0.3, "where": 0.3},
}
VALUES = [Fraction(each) for each in ("1/2", "1", "1", "2", "3")]
DECK_SIZE = 10_000


@cache
def deck(seed):
    """Each statement with each modifier and each pair, and once more if it is quick to decide."""
    choice = random.Random(seed)
    combinations = [each for size in (1, 2) for each in itertools.combinations(MODIFIERS, size)]
    cells = list(itertools.product(STATEMENTS, combinations))
    cells += choice.sample(list(itertools.product(ON_POINTS, combinations)), DECK_SIZE - len(cells))
    choice.shuffle(cells)
    return cells


def generate(seed, number):
    choice = random.Random(f"{seed}/{number}")
    statement, modifiers = deck(seed)[number % DECK_SIZE]
    chances = EXTRA | EXTRA_BY_STATEMENT.get(statement, {})
    extra = {name for name, chance in chances.items() if choice.random() < chance}
    return _Draft(choice, statement, {*modifiers, *extra}).claim()


def _text(number):
    """An exact number as a formula, if it is rational or quadratic, and otherwise to two decimals."""
    if isinstance(number, Root) and len(number.coefficients) == 3:
        a, b, c = number.coefficients
        side = "+" if number.value > approximate(-b / (2 * a)) else "-"
        return f"({-b / (2 * a)} {side} sqrt({(b * b - 4 * a * c) / (4 * a * a)}))"
    if isinstance(number, Root):
        number = nearest_fraction(number.value, 2)
    return str(number) if number.denominator == 1 and number >= 0 else f"({number})"


def _substituted(text, replacements):
    return re.sub(r"\b[a-z]\b", lambda match: replacements.get(match[0], match[0]), text)


class _Draft:
    def __init__(self, choice, kind, modifiers):
        self.choice, self.kind, self.modifiers = choice, kind, modifiers
        self.pick, self.constants = choice.choice, ()
        self._choose_family()
        self._build_model()
        self._choose_target()
        self._choose_equilibria()

    def chance(self, probability):
        return self.choice.random() < probability

    # The model

    def _choose_family(self):
        families = [each for each in FAMILIES.values() if each.conserved or "conserved" not in self.modifiers]
        if self.kind == "reproduction_number":
            families = [each for each in families if each.infection]
        preferences = [
            (0.85, lambda each: any(text.startswith(self.kind) for text in each.thresholds)),
            (0.9, lambda each: "conserved" in self.modifiers or not each.conserved),
            (0.5 * ("where" in self.modifiers), lambda each: each.cuts),
            (0.5 * ("region" in self.modifiers), lambda each: each.walls),
            (0.5 * ("at" in self.modifiers), lambda each: each.saturation),
        ]
        for probability, suits in preferences:
            if self.chance(probability):
                families = list(filter(suits, families)) or families
        self.family = self.pick(families)

    def _build_model(self):
        family, modifiers = self.family, self.modifiers
        rates = {
            state: re.sub(r"\{(.*?)\}", lambda match: self.pick(match[1].split("|")), rate)
            for state, rate in family.rates.items()
        }
        letters = sorted(names_in(*rates.values()) & {"a", "b", "c"})
        thresholds = [re.split(": | = ", text) for text in family.thresholds]
        suited = [each for each in thresholds if each[0] == self.kind] or thresholds
        _, self.parameter, threshold = self.pick(suited)

        # Most parameters become numbers. A bifurcation, `at` and `over` each need one of their own.
        others = [name for name in letters if name != self.parameter]
        self.choice.shuffle(others)
        if "at" in modifiers and family.saturation in others:
            others.sort(key=lambda name: name != family.saturation)
        needed = (self.kind in BIFURCATIONS) + ("at" in modifiers) + ("over" in modifiers) - 1
        kept = others[: max(needed, self.pick([1, 1, 2] if "at" in modifiers else [0, 0, 1, 1, 2]))]
        self.others = kept
        self.numbers = {
            name: _text(self.pick(VALUES)) for name in "abc" if name not in (self.parameter, *kept)
        }
        rates = {state: _substituted(rate, self.numbers) for state, rate in rates.items()}
        self.threshold = _substituted(threshold, self.numbers)
        try:
            exact_value(self.threshold)
        except Undefined:
            self.threshold = "1"
        except Abstain:
            pass  # It still holds a parameter.
        first = next(iter(rates))
        while len(self.others) < needed:
            self.others.append("e" if "d" in self.others else "d")
            rates = {state: f"{self.others[-1]}*({rate})" for state, rate in rates.items()}
        self.parameters = [self.parameter, *self.others]

        real = list(family.real)
        if "real" in modifiers:
            options = [name for name in (*rates, self.pick(self.parameters)) if name not in real]
            real.append(self.pick(options + ["w"] * (len(rates) < 3)))
            if "w" in real:
                rates["w"] = f"{first} - {_text(self.pick(VALUES))} - w"
        self.states = list(rates)
        if "subsystem" in modifiers:
            rates[first] += f" - {first}*u"
            rates["u"] = f"u*({first} - 1 - u)"

        define = {}
        self.total = " + ".join(self.states)
        if "define" in modifiers or self.kind == "total":
            self.total, define["N"] = "N", " + ".join(rates)
            if self.chance(0.5):
                define["k"] = f"2*{self.parameter}"
                rates = {
                    state: _substituted(rate, {self.parameter: "(k/2)"}) for state, rate in rates.items()
                }

        region = []
        if "region" in modifiers:
            level = _text(self.pick(VALUES))
            region = [self.pick([f"{self.total} <= {level}", f"{first} <= {level}", f"{first} >= 1/2"])]
            if family.walls and self.chance(0.7):
                region = [_substituted(self.pick(family.walls), self.numbers)]

        assume = []
        if "assume" in modifiers:
            name = self.pick(self.parameters)
            assume = [self.pick([self.condition_on_parameters(("<", "<=", ">", ">=")), f"{name} <= 2"])]
        assume += [f"{name} >= 0" for name in self.parameters if name in real and self.chance(0.4)]

        infection = family.infection
        if infection:
            gains = tuple(
                (state, _substituted(text, self.numbers)) for state, text in infection.new_infections
            )
            infection = replace(infection, new_infections=gains)
        held = ("u",) if "subsystem" in modifiers else ()
        self.model = Model(
            tuple(rates.items()),
            tuple(real),
            tuple(assume),
            tuple(define.items()),
            tuple(region),
            held,
            infection,
        )

    # The target

    def _choose_target(self):
        self.values = {name: self.pick(VALUES) for name in self.parameters}
        self.fixed, self.ranging = [], None
        available = self.others + [self.parameter] * (self.kind not in BIFURCATIONS)
        if "over" in self.modifiers:
            self.ranging = available.pop()
        if "at" in self.modifiers:
            self.fixed = available[: self.pick([1, 3, 3])]
            is_divisor = any(re.search(rf"/\(?[{self.fixed[0]}k]\b", rate) for _, rate in self.model.rates)
            if self.chance(0.6 if self.family.saturation == self.fixed[0] else 0.15 * (not is_divisor)):
                self.values[self.fixed[0]] = Fraction(0)

        self.critical = self.values[self.parameter]
        try:
            others = point_of({name: self.values[name] for name in self.others})
            options = [exact_value(self.threshold, others)]
            if self.chance(0.25):
                options = critical_values(self.model, others, self.parameter, tuple(self.states))[0]
            self.critical = self.pick([each for each in options if approximate(each) > 0] or [self.critical])
        except (Abstain, Undefined):
            pass
        if self.parameter in self.fixed and isinstance(self.critical, Root):  # `at` takes only fractions.
            self.critical = nearest_fraction(self.critical.value, 2)
        if self.values[self.parameter] and (self.kind in BIFURCATIONS or self.chance(0.5)):
            self.values[self.parameter] = exact_value(_text(self.critical))

        self.flow = flow_at(self.model, point_of(self.values))
        try:
            states = all_feasible(self.flow)
            if self.kind in BIFURCATIONS:
                states = [each for each in states if self._is_critical(each)] or states
        except Abstain:
            states = []
        if 0 in self.values.values() and self.chance(0.6):  # A rate is 0/0 only on a face.
            states = [each for each in states if not all(each)] or states
        self.state = self.pick(states) if states and self.chance(0.95) else (mp.one,) * len(self.states)

    def _is_critical(self, state):
        return Reading(None, self.flow, chosen={"E": state}).truth(parsed("Not(E.hyperbolic)"))

    def _choose_equilibria(self):
        listed = tuple(
            name
            for name, value in zip(self.states, self.state, strict=True)
            if (self.chance(0.5 if value else 0.15) if name in self.model.real else value)
        )
        self.equilibria = [Equilibrium("E", listed)]
        self.coordinate = self.pick(
            [name for name in self.states if name in listed + self.model.real] or self.states
        )
        if "where" not in self.modifiers:
            return
        x = self.coordinate
        cuts = [_substituted(text, self.numbers) for text in self.family.cuts]
        variant = self.pick(["relation", "relation", "local", "near", "equation", "other"])
        if cuts and self.chance(0.5):
            condition = self.pick(cuts)
        elif variant == "relation":
            condition = f"{x} {self.pick(['<', '<=', '>', '>='])} {self.level(x, self.pick([-1, 0, 1]))}"
        elif variant == "local":
            condition = f"any_E.{self.pick(['stable', 'unstable', 'saddle'])}"
        elif variant == "near":
            condition = f"any_E.{self.near()}"
        elif variant == "equation":
            quantity = self.pick([x, self.total])
            condition = f"Eq({quantity}, {self.level(quantity)})"
        else:
            self.equilibria.insert(0, Equilibrium("F", listed, (f"{x} >= {self.level(x)}",)))
            condition = f"{x} {self.pick(['<', '<=', '>', '>='])} F[{x}]"
        self.equilibria[-1] = Equilibrium("E", listed, (condition,))

    def value_of(self, quantity):
        chosen = {"E": self.state, BARE_STATE: self.state}
        plain = Claim(self.model, "", (Equilibrium("E", self.equilibria[-1].listed),))
        try:
            value = Reading(plain, self.flow, chosen=chosen).number(parsed(quantity))
        except (Abstain, Undefined):
            return mp.one
        return value if abs(value) < 1e6 else mp.one

    def level(self, quantity, quarters=0):
        """The quantity's value at the target, exactly if that is a short fraction, plus some quarters."""
        value = self.value_of(quantity)
        exact = as_fraction(value)
        if exact is None or exact.denominator > 1000:
            exact = nearest_fraction(value, 2)
        return _text(exact + Fraction(quarters, 4))

    def printed(self, value, slips=(0, 0, 0, 0, 0, 0, 1, -1, 2, -2)):
        digits = self.pick([1, 2, 2, 3])
        return f'"{float(nearest_fraction(value, digits)) + self.pick(slips) / 10**digits + 0.0:.{digits}f}"'

    # Statements

    def near(self):
        printed = [self.printed(value, (0,) * 8 + (1, 2)) if value else '"0"' for value in self.state]
        return f"near({', '.join(printed)})"

    def relation(self, left, right, operators=("<", "<=", ">", ">=", "Eq")):
        operator = self.pick(operators)
        return f"Eq({left}, {right})" if operator == "Eq" else f"{left} {operator} {right}"

    def compared(self, quantity):
        return self.relation(quantity, self.pick([self.level(quantity), self.level(quantity), "0"]))

    def condition_on_parameters(self, operators=("<", "<=", ">", ">=", "Eq")):
        if self.kind in BIFURCATIONS and self.others and self.chance(0.5):
            return self.relation(self.pick(self.others), _text(self.pick(VALUES)), operators)
        return self.relation(self.parameter, self.threshold, operators)

    def in_states(self):
        x, y = self.pick(self.states), self.pick(self.states)
        if self.total == "N" and self.chance(0.4):
            return "N"
        return self.pick(
            [x, self.total, self.total, f"{x}*{y}", f"{x} + {self.parameter}*{y}", f"{x}/(1 - {y})"]
        )

    def on_bare_states(self):
        wall = self.model.region[0].replace("=", "") if self.model.region else f"{self.states[0]} > 0"
        quantity = self.in_states()
        options = [wall, self.compared(quantity), self.relation(f"model.derivative({self.states[0]})", "0")]
        if self.total == "N":
            options += [self.relation("N", " + ".join(self.states))] * 2
        return self.pick(options)

    def half_space(self):
        quantity = self.pick([self.total, self.pick(self.states)])
        level = self.level(quantity, self.pick([-1, 0, 0, 1, 4]))
        if "constant" in self.modifiers and not self.constants and self.chance(0.6):
            level = self.new_constant()
        return self.relation(quantity, level, ("<=", "<=", ">="))

    def new_constant(self):
        self.constants = (self.pick(["m", "M", "m" if self.total == "N" else "N"]),)
        return self.constants[0]

    def statement(self, kind):
        x, size = self.coordinate, len(self.states)
        match kind:
            case "count":
                return self.relation("E.count", self.pick("01223"))
            case "near":
                return f"E.{self.near()}"
            case "about":
                quantity = self.pick([f"E[{x}]", f"E.at({self.in_states()})"])
                return f"about({quantity}, {self.printed(self.value_of(quantity))})"
            case "coordinate":
                return self.compared(
                    self.pick([f"E[{x}]", f"E[{x}]", f"{self.parameter}*E[{x}]", f"1/(E[{x}] - 1)"])
                )
            case "E.at":
                quantity = self.in_states()
                return self.pick([self.compared(f"E.at({quantity})"), f"E.at({self.compared(quantity)})"])
            case "total":
                return self.compared("E[N]")
            case "diff":
                by = (
                    "k" if "k" in dict(self.model.define) and self.chance(0.5) else self.pick(self.parameters)
                )
                return self.compared(f"E[{x}].diff({by})")
            case "jacobian":
                row = self.choice.randrange(size)
                return self.compared(f"E.jacobian[{row}, {self.pick([row, self.choice.randrange(size)])}]")
            case "charpoly":
                return self.compared(f"E.charpoly[{self.choice.randint(1, size)}]")
            case "delta":
                return self.compared(f"E.delta({self.choice.randint(1, size)})")
            case "reproduction_number":
                number = f"model.reproduction_number({', '.join(dict(self.model.infection.new_infections))})"
                return self.relation(number, self.pick(["1", self.level(number)]))
            case "derivative":
                return self.compared(f"model.derivative({self.in_states()})")
            case "divergence":
                return self.compared(
                    f"model.divergence({self.pick(['1', '1/(' + '*'.join(self.states) + ')'])})"
                )
            case "bare":
                return self.pick([self.on_bare_states(), self.relation(x, f"E[{x}]")])
            case "always":
                return f"model.always({self.on_bare_states()})"
            case "traps" | "ultimately":
                return f"model.{kind}({self.half_space()})"
            case "attracts":
                return f"E.attracts({self.half_space()})"
            case _ if kind in BIFURCATIONS:
                return self.bifurcation(kind)
        return f"model.{kind}" if kind in ON_SOLUTIONS else f"E.{kind}"

    def bifurcation(self, kind):
        values = [self.threshold] * 3 + [_text(self.critical), self.printed(approximate(self.critical))]
        if "given" in self.modifiers or not set(self.others) - set(self.fixed):
            values += [self.printed(approximate(self.critical))] * 2
        directions = {
            "hopf": ["supercritical", "subcritical", None],
            "transcritical": ["forward", "backward"],
        }
        direction = self.pick([*directions.get(kind, []), None])
        return f"E.{kind}({self.parameter}, {self.pick(values)}{f', {direction!r}' if direction else ''})"

    def side_condition(self):
        if self.chance(0.8 if self.kind in BIFURCATIONS else 0.55):
            return self.condition_on_parameters()
        kinds = ["exists", "unique", "count"]
        if self.kind not in (*kinds, "near", *BIFURCATIONS):  # Otherwise the claim would be circular.
            kinds += ["stable", "unstable", "coordinate", "coordinate", "bare"]
        if self.model.infection and not self.family.conserved:
            kinds += ["reproduction_number"] * 2
        return self.statement(self.pick(kinds))

    # The claim

    def range(self):
        centre = approximate(self.critical if self.ranging == self.parameter else self.values[self.ranging])
        low, high = self.pick([(centre / 2, centre), (centre, 2 * centre), (centre / 2, 2 * centre)])
        if self.chance(0.6):
            ends = [self.printed(low, (0, -1, -1, 1)), self.printed(high, (0, 1, 1, -1))]
        else:
            ends = [_text(as_fraction(end) or nearest_fraction(end, 2)) for end in (low, high)]
        if self.chance(0.15):
            ends[self.pick([0, 1])] = "None"
        return Range(self.ranging, *ends)

    def claim(self):
        modifiers = self.modifiers
        statement = self.statement(self.kind)
        for connective in self.choice.sample(["Not", "And", "Or"], 3):
            if connective in modifiers:
                other = "" if connective == "Not" else f", {self.side_condition()}"
                statement = f"{connective}({statement}{other})"
        given = [self.side_condition()] if "given" in modifiers else []
        iff = [self.side_condition()] if "iff" in modifiers else []
        if "constant" in modifiers and not self.constants:
            quantity = self.pick(self.parameters)
            if self.kind not in ("exists", "unique", "count", "near", *BIFURCATIONS) and self.chance(0.5):
                quantity = f"E[{self.coordinate}]"
            given.append(self.relation(quantity, self.new_constant()))
        if "where" in modifiers and "E" not in names_in(statement, *given, *iff):
            given.append("E.exists")

        # SymPy itself uses the sign of a symbol, so only those that are positive are declared so.
        positive = [name for name in self.parameters if name not in self.model.real and self.values[name]]
        positive = [*positive, *self.constants] or ["unused"]
        return Claim(
            self.model,
            statement,
            tuple(self.equilibria),
            tuple(given),
            tuple(iff),
            at=tuple((name, _text(self.values[name])) for name in self.fixed),
            over=self.range() if self.ranging else None,
            some="some" in modifiers,
            constants=self.constants,
            declared_positive=tuple(positive) if "positive" in modifiers else (),
            rates_as_strings=self.chance(0.5),
        )
