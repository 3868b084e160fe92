"""Validate what a spec passes in: expressions, conditions, numbers and printed values."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from types import MethodType
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symstab.algebra.symbolic import name_of, typed_value
from symstab.algebra.sympy_types import Mathematics
from symstab.errors import SpecError
from symstab.model.parser import parse
from symstab.model.symbols import holds

# What a spec or a script may pass. A symbol cannot be told from a string as a key, so keys are untyped.
Name: TypeAlias = str | sympy.Expr
Names: TypeAlias = Name | Iterable[Name]
Quantity: TypeAlias = str | int | float | Fraction | Decimal | sympy.Expr
Values: TypeAlias = Mapping[Any, Quantity]
Conditions: TypeAlias = str | bool | Boolean | Iterable[str | bool | Boolean]
Equations: TypeAlias = Values | sympy.Eq | Sequence[sympy.Eq]
Span: TypeAlias = Sequence[Quantity | None]  # a parameter, and the two ends of its range
Start: TypeAlias = Values | Iterable[Quantity]
NewInfections: TypeAlias = Values | Quantity | Iterable[Quantity]
DiseaseFree: TypeAlias = str | Values

_CONSTANTS = {
    "I": "the imaginary unit",
    "E": "Euler's number (for that, write exp(x))",
    "pi": "3.14159… (for that, write a decimal)",
}


def taken_constant(name: str) -> str:
    """Return the end of a sentence on one of SymPy's constants, where a symbol was likely meant."""
    return (
        f"holds SymPy's `{name}`, {_CONSTANTS[name]}. If you mean a state or a parameter, "
        f'define it after the imports: {name} = symbols("{name}").'
    )


def _refuse_constants(value: Mathematics, what: str) -> None:
    for name in _CONSTANTS:
        if holds(value, vars(sympy)[name]):
            raise SpecError(f"{what} {taken_constant(name)}")


def _sympified(value: object, what: str) -> Mathematics:
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, Decimal):
        return parse(str(value))
    try:
        result = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        result = None
    if not isinstance(result, sympy.Basic):
        raise SpecError(f"{what} is {_not_mathematics(value)}")
    return result


def _not_mathematics(value: object) -> str:
    if isinstance(value, list | tuple | set):
        return "a list. Give its items one by one, or join conditions with And(…)."
    if isinstance(value, MethodType):
        return f"the method `{value.__name__}`. Give it its arguments: {value.__name__}(…)."
    for name, own in vars(sympy).items():
        if own is value and callable(value):
            return f'SymPy\'s own `{name}`. Define it after the imports: {name} = symbols("{name}").'
    return f"{value!r}, which is not mathematics. Give an expression, a number or a condition."


def expression(value: object, what: str) -> sympy.Expr:
    """Return a SymPy expression with exact numbers."""
    expr = _sympified(value, what)
    if not isinstance(expr, sympy.Expr):
        raise SpecError(f"{what} must be an expression, not `{expr}`.{_xor_hint(expr)}")
    _refuse_constants(expr, what)
    floats = expr.atoms(sympy.Float) if holds(expr, sympy.Float) else ()
    return expr.xreplace({number: typed_value(number) for number in floats})


def _xor_hint(value: Mathematics) -> str:
    return " In Python `^` is not a power: write `**`." if value.has(sympy.Xor) else ""


def condition(value: object, what: str) -> Boolean:
    result = _sympified(value, what)
    if not isinstance(result, Boolean) or isinstance(result, sympy.Symbol):
        raise SpecError(f"{what} must be a condition such as `a < b` or `Eq(a, b)`, not `{result}`.")
    if holds(result, sympy.I):
        _refuse_constants(result, what)
    return result


def listed(values: object) -> list[Any]:
    """Accept one item where a list of them is expected, and None for no item."""
    if values is None:
        return []
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def conditions(values: object, what: str) -> tuple[Boolean, ...]:
    return tuple(condition(value, f"An item of `{what}`") for value in listed(values))


def symbol_name(value: object, what: str) -> str:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if isinstance(value, sympy.Symbol | AppliedUndef):
        return name_of(value)
    if not isinstance(value, str):
        _refuse_constants(_sympified(value, what), what)
    raise SpecError(f"{what} must be a symbol or a name, not `{value}`.")


def number(value: object, what: str) -> sympy.Rational:
    """Return the exact value of 3, 0.1, "1e-3" or "1/3"."""
    if isinstance(value, bool) or (isinstance(value, float) and not isfinite(value)):
        raise SpecError(f"{what} must be a finite number, not `{value}`.")
    if isinstance(value, tuple):
        raise SpecError(f"{what} is the tuple {value}. If that is a decimal comma, write a point: 0.5.")
    result = expression(value, what)
    if not result.is_Rational:
        raise SpecError(f"{what} must be a rational number such as 0.25 or 1/3, not `{value}`.")
    return result


def named_numbers(values: object, what: str) -> dict[str, sympy.Rational]:
    if values is None:
        return {}
    if not isinstance(values, Mapping):
        raise SpecError(f"`{what}` must be a dict from symbol to number, such as {{r: 0.5}}.")
    names = [symbol_name(key, f"A key of `{what}`") for key in values]
    return {
        name: number(value, f"`{name}` in `{what}`")
        for name, value in zip(names, values.values(), strict=True)
    }


def check_sign(name: str, value: sympy.Rational, real: Collection[str], where: str) -> None:
    if name not in real and value <= 0:
        raise SpecError(
            f"`{name}={value}` in `{where}` is not positive. Parameters are positive; "
            f"to allow either sign, or zero outside `at`, list it in the model's `real=[{name}]`."
        )


@dataclass(frozen=True)
class Printed:
    """A number as a paper prints it: `value`, give or take `unit`, one unit of its last digit."""

    text: str
    value: sympy.Rational
    unit: sympy.Rational

    def __str__(self) -> str:
        return self.text

    @property
    def key(self) -> str:
        return f"{self.text} ± {self.unit}"


def printed(value: object, what: str) -> Printed:
    """Read a printed value. Zero without a point, a fraction and a Python integer are exact.

    >>> [printed(text, "x").unit for text in ("0.690", "1.2e-3", "–1.2×10⁻³", "0")]
    [1/1000, 1/10000, 1/10000, 0]
    """
    exact, text = number(value, what), re.sub("[−–]", "-", str(value).strip())
    digits = re.fullmatch(r"[+-]?\s*[0-9]*(?:\.([0-9]*))?([eE][+-]?[0-9]+|\s*[*×·⋅∗]\s*10[^.]+)?", text)
    if digits is None or not isinstance(value, str | float | Decimal) or (exact == 0 and "." not in text):
        return Printed(text, exact, sympy.S.Zero)
    return Printed(text, exact, number(f"1{digits[2] or ''}", what) / 10 ** len(digits[1] or ""))


def about(value: Quantity, shown: Quantity) -> Boolean:
    """State that an expression agrees with a printed value, to within one unit of its last digit.

    >>> about("a/b", "1.1")
    (a/b >= 1) & (a/b <= 6/5)
    """
    expr, read = expression(value, "The first argument of `about`"), printed(shown, "The value of `about`")
    return sympy.And(expr >= read.value - read.unit, expr <= read.value + read.unit)
