"""A system of ordinary differential equations, with what is assumed of its symbols."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import cached_property, partial
from hashlib import sha256
from typing import Any, Self, cast
from unicodedata import normalize

import sympy
from sympy.core.function import AppliedUndef

from symstab.algebra.symbolic import name_of, to_formula
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.errors import SpecError, did_you_mean
from symstab.model import inputs
from symstab.model.calculus import on_face, slope
from symstab.model.definitions import opened, opened_rate, read_definitions, refuse_unknown
from symstab.model.equations import read_equations
from symstab.model.inputs import Conditions, Equations, Name, Names, Quantity, Values
from symstab.model.recipes import NO_ZEROS, Recipe, Zeros, changing, recipe_of, union
from symstab.model.statement import Statement
from symstab.model.symbols import atoms_of, holds, symbols_in, with_zero
from symstab.model.wrappers import Generic, Kept, Named, is_delicate, keeping, vanishing


def natural_order(name: str) -> list[int | str]:
    """Sort c2 before c10."""
    return [int(part) if position % 2 else part for position, part in enumerate(re.split("([0-9]+)", name))]


class Model:
    """An autonomous ODE system. Parameters are positive and states non-negative, except those in `real`.

    Specs use its public subclass, `symstab.Model`, which also names equilibria and gives R0.

    >>> logistic = Model("logistic", {"N": "r*N*(1 - N/K)"})
    >>> logistic.states, logistic.parameters
    ((N,), (K, r))
    """

    # "file:line: " of `values` in a spec, to put before a message about them.
    place = ""
    totals: Values | None = None  # default values of the conserved totals
    symbols: dict[str, Expr]
    state_names: tuple[str, ...]
    written: tuple[Expr, ...]
    region: tuple[Condition, ...]

    def __init__(
        self,
        name: str,
        equations: Equations,
        *,
        assume: Conditions = (),
        real: Names = (),
        values: Values | None = None,
        source: str | None = None,
        latex: Mapping[Any, str] | None = None,
        define: Values | None = None,
        region: Conditions = (),
    ) -> None:
        if not isinstance(name, str):
            raise SpecError('The first argument of `Model` is its name: Model("my model", {x: …}).')
        numbers = inputs.named_numbers(values, "values")
        stated = read_equations(equations, numbers)
        self.define = read_definitions(define, list(map(name_of, stated)))
        rates = {x: opened_rate(rate, self.define) for x, rate in stated.items()}
        self._set(name, read_equations(rates, numbers) if self.define else stated, None)
        self.stated = {x: f.args[0] if isinstance(f, Kept) else f for x, f in stated.items()}
        if not isinstance(latex or {}, Mapping):
            raise SpecError('`latex` must be a dict from symbol to TeX, such as {Ss: r"S^*"}.')
        self.source = None if source is None else str(source)
        self.latex = {
            inputs.symbol_name(key, "A key of `latex`"): str(tex) for key, tex in (latex or {}).items()
        }
        listed = real.replace(",", " ").split() if isinstance(real, str) else inputs.listed(real)
        self.real = frozenset(self._known(symbol, "real", self.symbols) for symbol in listed)
        self._check_symbols()
        self._typed = self.written
        self.written = self._with_domains()
        self.assume = tuple(self._assumption(item) for item in inputs.conditions(assume, "assume"))
        self.region = tuple(self._wall(item) for item in inputs.conditions(region, "region"))
        for part in symbols_in(sympy.Tuple(*self.written, *self.assume, *self.region, *self.define.values())):
            if hasattr(part, "equilibrium"):
                raise SpecError(
                    f"`{part}` belongs to an equilibrium, not to a model. Put it in a claim's `given`."
                )
        self.values = {self.symbols[name]: value for name, value in self.checked(numbers, "values").items()}

    def _with_domains(self) -> tuple[Expr, ...]:
        """Return the rates, each with those parts of its domain that the signs of parameters do not grant."""
        signless = self.real.union(self.state_names)
        return tuple(
            keeping(f.args[0], f.dropped, signless) if isinstance(f, Kept) else f for f in self._typed
        )

    def _set(self, name: str, equations: dict[Expr, Expr], parent: Model | None) -> None:
        """`equations` are plain formulas, and `written` keeps what SymPy would drop of their domains."""
        self.name, self.parent, self.written = name, parent, tuple(equations.values())
        self.equations = {x: f.args[0] if isinstance(f, Kept | Generic) else f for x, f in equations.items()}
        self.stated = self.equations  # with the names of `define`, where the spec has them
        self.states = tuple(equations)
        self.state_names = tuple(map(name_of, equations))
        found = {
            name_of(s): s
            for f in equations.values()
            for s in symbols_in(f.args[0] if isinstance(f, Generic) else f)
        }
        self._with_parameters(found)
        self.supports: dict[str, tuple[str, ...]] = {}  # of the equilibria that the spec has named
        self.subsystems: dict[tuple[str, ...], Model] = {}
        self.infection: dict[str, Any] | None = None  # how R0 was last asked for, so that a report shows it

    def _with_parameters(self, found: Mapping[str, Expr]) -> None:
        self.parameter_names = tuple(sorted(set(found) - set(self.state_names), key=natural_order))
        self.parameters = tuple(found[name] for name in self.parameter_names)
        self.symbols = {name_of(symbol): symbol for symbol in (*self.states, *self.parameters)}

    def handed_out(self, part: Expr) -> Expr:
        """Every expression that a claim may hold, and that does not show its model, passes through here."""
        return part

    @cached_property
    def spellings(self) -> frozenset[Expr]:
        """The parameters and defined names as users declare them. SymPy's `diff` by any other symbol is 0."""
        signs: list[dict[str, bool]] = [{}, {"positive": True}, {"nonnegative": True}, {"real": True}]
        names = (*self.root.parameter_names, *self.define)
        return frozenset(self.root.parameters).union(
            sympy.Symbol(name, **sign) for name in names for sign in signs
        )

    def respelt(self, symbol: Any) -> Any:
        """Return the model's own symbol of this name, for a derivative."""
        if isinstance(symbol, sympy.Symbol) and symbol.name in self.define:
            raise SpecError(
                f"`{symbol}` stands for `{self.define[symbol.name]}`, so a derivative by it has no one "
                "meaning. Differentiate by a parameter."
            )
        return self.root.symbols.get(symbol.name, symbol) if isinstance(symbol, sympy.Symbol) else symbol

    def _check_symbols(self) -> None:
        alike: dict[str, str] = {}
        for name, symbol in self.symbols.items():
            if (other := alike.setdefault(normalize("NFKC", name), name)) != name:
                raise SpecError(f"`{name}` and `{other}` differ only in their typeface. Spell them alike.")
            if name in self.real and (symbol.is_nonnegative or symbol.is_nonpositive):
                logging.getLogger("symstab").warning(
                    f"`{name}` is in `real`, but its SymPy symbol has a sign, and SymPy may have decided "
                    f'conditions by that. Declare it as symbols("{name}").'
                )

    def _known(self, symbol: Name, where: str, among: Iterable[str]) -> str:
        name = inputs.symbol_name(symbol, f"An item of `{where}`")
        if name in among:
            return name
        if name in self.symbols:
            role, wanted = ("state", "parameter") if name in self.state_names else ("parameter", "state")
            raise SpecError(f"`{name}` in `{where}` is a {role}, and a {wanted} is needed there.")
        refuse_unknown(name, self.define, where, among)

    def parameter_name(self, symbol: Name, where: str) -> str:
        return self._known(symbol, where, self.root.parameter_names)

    def state_name(self, symbol: Name, where: str) -> str:
        return self._known(symbol, where, self.state_names)

    def checked(self, values: Values | None, where: str) -> dict[str, sympy.Rational]:
        """Return exact values by parameter name, refusing a misspelt name and a value of the wrong sign."""
        numbers = inputs.named_numbers(values, where)
        for name, value in numbers.items():
            inputs.check_sign(self.parameter_name(name, where), value, self.real, where)
        return numbers

    def admitting(self, at: Values | None) -> Self:
        """Return the model, with the positive parameters that `at` sets to zero free to be so."""
        zeros = {name for name, value in inputs.named_numbers(at, "at").items() if value == 0}
        if not (zeros := zeros.intersection(self.root.parameter_names) - self.real):
            return self
        wider = copy(self)
        wider.real = self.real | zeros
        if self.parent:
            whole = self.parent.admitting(at)
            wider.written = tuple(whole._restricted(name, self.state_names) for name in self.state_names)
            wider.region = self._walls(frozenset(zeros))
        else:
            wider.written = wider._with_domains()
        vars(wider).pop("key", None)
        return wider

    def rates_at(self, zeros: Zeros) -> tuple[Expr, ...]:
        return self.admitting(dict.fromkeys(zeros, 0)).written

    def _assumption(self, condition: Condition) -> Mathematics:
        to_formula(condition := self.opened(condition))
        if condition is sympy.false:
            raise SpecError("An item of `assume` is False, so no parameter values are admissible. Remove it.")
        names = [name_of(symbol) for symbol in symbols_in(condition)]
        for name in names:
            # A constant of the claims may be tied to the parameters, unless it looks like a slip.
            constant = set(names) & set(self.parameter_names) and not did_you_mean(name, self.parameter_names)
            if name in self.state_names or not constant:
                self.parameter_name(name, "assume")
        return condition

    def _wall(self, condition: Condition) -> Condition:
        if not isinstance(condition := self.opened(condition), sympy.Le | sympy.Lt | sympy.Ge | sympy.Gt):
            raise SpecError(f"`{condition}` is in `region`, which takes inequalities such as `x + y <= 1`.")
        to_formula(condition)
        names = [self._known(symbol, "region", self.symbols) for symbol in symbols_in(condition)]
        if set(names).isdisjoint(self.state_names):
            raise SpecError(f"`{condition}` is in `region`, but holds no state. Move it to `assume`.")
        return condition

    @property
    def root(self) -> Model:
        """The model that this is a subsystem of, or itself."""
        return self.parent.root if self.parent else self

    def opened(self, value: Mathematics) -> Mathematics:
        """Return an expression or a relation with each name of `define` replaced by its expression."""
        self.refuse_other_times(value)
        if not self.define or value.is_Relational:
            return value.func(*map(self.opened, value.args)) if self.define else value
        used = [opened(s, self.define) for s in symbols_in(value) if name_of(s) in self.define]
        whole, signless = opened(value, self.define), self.real.union(self.root.state_names)
        self.refuse_other_times(whole)
        return keeping(whole, used, signless) if isinstance(whole, sympy.Expr) else whole

    def refuse_other_times(self, value: Mathematics, *, is_plain: bool = False) -> None:
        """Refuse time, and a state at another time. A plain relation may use a t that no state has."""
        known, times = self.root.symbols, {name_of(t) for x in self.root.states for t in x.args}
        time = times or {"t"}.difference(known, self.define)
        for part in (each for each in atoms_of(value) if each.is_Symbol or isinstance(each, AppliedUndef)):
            if part.is_Symbol and part.name in (times if is_plain else time):
                raise SpecError(
                    f"`{part}` is the time, on which no expression of a claim may depend outright."
                )
            is_ours = not part.is_Symbol and (name_of(part) in known or name_of(part) in self.define)
            if is_ours and {str(arg) for arg in part.args} != time:
                raise SpecError(f"`{part}` is at another time, of which a claim cannot speak.")

    def with_names(self, condition: Condition) -> Condition:
        """Give each name of `define` in a condition its value. It still prints as the name."""
        self.refuse_other_times(condition, is_plain=True)
        names = [s for s in symbols_in(condition) if name_of(s) in self.define] if self.define else []
        return condition.xreplace({s: Named(self.opened(s), name_of(s)) for s in names})

    def region_of(self, conditions: Conditions, what: str) -> tuple[Condition, ...]:
        for condition in (listed := inputs.conditions(conditions, what)):
            self.refuse_other_times(condition)
        return tuple(map(self.with_names, listed))

    def is_part_of(self, other: Model) -> bool:
        return self.root == other.root and set(self.state_names) < set(other.state_names)

    @property
    def absent(self) -> list[str]:
        """The states that a subsystem holds at zero."""
        return [name for name in self.root.state_names if name not in self.state_names]

    @cached_property
    def key(self) -> str:
        rates, signs = self.parent.key if self.parent else self._typed, sorted(self.real)
        content = (
            self.name,
            self.states,
            rates,
            self.assume,
            signs,
            self.region,
            [*self.define.items()],
            [*self.values.items()],
        )
        return sha256(sympy.srepr(content).encode()).hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Model({self.name!r}, states={self.states})"

    def subsystem(self, *states: Name) -> Self:
        """Return the model with every other state held at zero."""
        wanted = {self.state_name(state, "subsystem") for state in states}
        kept = tuple(name for name in self.state_names if name in wanted)
        if not kept:
            raise SpecError("`subsystem` needs at least one state.")
        if kept == self.state_names:
            return self
        if kept not in self.root.subsystems:
            part = object.__new__(type(self))
            equations = {self.symbols[name]: self.root._restricted(name, kept) for name in kept}
            part._set(f"{self.root.name} ({', '.join(kept)})", equations, self.root)
            part.source, part.latex, part.values = self.source, self.latex, self.values
            part.real, part.assume, part.define = self.real, self.assume, self.define
            part.region = part._walls(NO_ZEROS)
            extra = [s for wall in part.region for s in symbols_in(wall) if name_of(s) not in part.symbols]
            part._with_parameters({name_of(s): s for s in (*part.parameters, *extra)})
            self.root.subsystems[kept] = part
        return cast(Self, self.root.subsystems[kept])

    def _walls(self, zeros: Zeros) -> tuple[Condition, ...]:
        """Return the whole model's region on a subsystem's face. A wall with no value there is not met."""

        def there(wall: Condition) -> Condition:
            first = (with_zero(s, changing(s, self.absent, self.root.state_names) & zeros) for s in wall.args)
            sides = [with_zero(side, self.absent) for side in first]
            return sympy.false if any(holds(s, sympy.nan, sympy.zoo) for s in sides) else wall.func(*sides)

        return tuple(map(there, self.root.region))

    def _restricted(self, name: str, kept: tuple[str, ...]) -> sympy.Expr:
        dropped = [other for other in self.state_names if other not in kept]
        rate = self.equations[self.symbols[name]]
        value = with_zero(rate, dropped)
        value = value.replace(lambda e: e.is_Pow and e.base == 0 and self._is_positive(e.exp), lambda _: 0)
        if value.has(sympy.nan, sympy.zoo) and (value := on_face(rate, dropped, self.real)) is None:
            raise SpecError(f"The equation of `{name}` is not defined where {' = '.join(dropped)} = 0.")
        written = self.written[self.state_names.index(name)]
        is_plain = written == rate and not is_delicate(rate, dropped, self.real)
        return value if is_plain else Generic(value, vanishing(written, dropped))

    def _is_positive(self, expr: Expr) -> bool:
        return expr in self.parameters and name_of(expr) not in self.real

    def _own(self, value: Expr) -> sympy.Expr:
        """Respell an expression with this model's symbols."""
        expr, spelling = self.opened(value), self.root.symbols
        return expr.xreplace({s: spelling[name_of(s)] for s in symbols_in(expr) if name_of(s) in spelling})

    @property
    def recipes(self) -> list[Recipe]:
        """Those of the formulas that were handed out. Only the public class keeps any."""
        return []

    def derived(self, work: Callable[[Zeros], Expr], fragile: Zeros) -> Expr:
        """Hand out a formula, and keep its recipe if a parameter at zero can change it."""
        value = self.handed_out(work(NO_ZEROS))
        self.recipes.extend([Recipe(value, fragile, work)] if fragile else [])
        return value

    @cached_property
    def fragile(self) -> list[Zeros]:
        """For each rate of a subsystem, the parameters that change its formula at zero."""
        return [changing(self.root.equations[x], self.absent, self.root.state_names) for x in self.states]

    def _along(self, value: Quantity, what: str, slope_of: Callable[[Expr, Expr, Expr], Expr]) -> Expr:
        """Add up a term for each state and its rate, from a function in which the absent states are zero."""
        source = recipe_of(inputs.expression(value, what), self.recipes)

        def work(zeros: Zeros) -> Expr:
            expr = self._own(source.at(zeros))
            held = with_zero(expr, self.absent)
            if self.parent and is_delicate(expr, self.absent, self.real | zeros):
                held = Generic(held, vanishing(expr, self.absent))
            total = sympy.Add(*map(partial(slope_of, held), self.states, self.rates_at(zeros)))
            # The slope of a logarithm does not show where the logarithm has a value.
            logarithms = [] if held.has(sympy.Integral) else sorted(held.atoms(sympy.log), key=str)
            return keeping(total, logarithms, self.real)

        own = changing(self._own(source.value), self.absent, self.root.state_names)
        return self.derived(work, union([*self.fragile, source.fragile, own]))

    @cached_property
    def slopes(self) -> list[list[Expr]]:
        return [[slope(rate, x) for x in self.states] for rate in self.written]

    @property
    def jacobian(self) -> sympy.Matrix:
        def entry(i: int, j: int) -> Expr:
            def work(zeros: Zeros) -> Expr:
                return slope(self.rates_at(zeros)[i], self.states[j]) if zeros else self.slopes[i][j]

            return self.derived(work, self.fragile[i])

        return sympy.Matrix(len(self.states), len(self.states), entry)

    def derivative(self, V: Quantity) -> sympy.Expr:
        """Return dV/dt along solutions."""
        return self._along(V, "The argument of `derivative`", lambda held, x, rate: slope(held, x) * rate)

    def divergence(self, H: Quantity = 1) -> sympy.Expr:
        """Return div(H·f)."""
        return self._along(H, "The argument of `divergence`", lambda held, x, rate: slope(held * rate, x))

    @property
    def invariant(self) -> Statement:
        return Statement("invariant", self)

    @property
    def bounded(self) -> Statement:
        return Statement("bounded", self)

    @property
    def persistent(self) -> Statement:
        return Statement("persistent", self)

    @property
    def no_cycles(self) -> Statement:
        return Statement("no_cycles", self)

    @property
    def oscillates(self) -> Statement:
        return Statement("oscillates", self)

    def traps(self, *conditions: Condition | str) -> Statement:
        """State that no solution leaves the part of the state space where the conditions hold."""
        return Statement("traps", self, self.region_of(conditions, "traps"))

    def ultimately(self, condition: Condition | str) -> Statement:
        """State `a <= b` in the limit: lim sup (a − b) ≤ 0 along every solution that starts positive."""
        (own,) = self.region_of([condition], "ultimately")
        if not isinstance(own, sympy.Le | sympy.Ge):
            raise SpecError(f"`ultimately` takes `a <= b` or `a >= b`, and `{own}` is neither.")
        return Statement("ultimately", self, (own,))

    def always(self, condition: Condition | str) -> Statement:
        """State that the condition holds at every interior state."""
        return Statement(
            "always", self, (self.with_names(inputs.condition(condition, "The argument of `always`")),)
        )

    def rescales(
        self,
        other: Model,
        *,
        states: Values | None = None,
        time: Quantity = 1,
        parameters: Values | None = None,
    ) -> Statement:
        """State that a change of variables turns this model into `other`.

        `states` gives each old state in terms of the new, `parameters` each new parameter in terms
        of the old, and `time` is the old time per unit of the new.
        """
        if not isinstance(other, Model):
            raise SpecError("The first argument of `rescales` must be a Model.")
        old = [
            (self.state_name(k, "states"), inputs.expression(v, f"`{k}`")) for k, v in (states or {}).items()
        ]
        new = [
            (other.parameter_name(k, "parameters"), inputs.expression(v, f"`{k}`"))
            for k, v in (parameters or {}).items()
        ]
        return Statement("rescales", self, (other, tuple(old), inputs.expression(time, "`time`"), tuple(new)))


def checked_model(value: object, function: str) -> Model:
    """Refuse anything but a model as the first argument of a public function."""
    if not isinstance(value, Model):
        raise SpecError(
            f"`{function}` takes a Model, not {type(value).__name__}. For a spec, use `load(spec).model`."
        )
    return value
