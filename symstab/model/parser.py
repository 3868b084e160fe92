"""Read mathematics from a string. Nothing in it is executed, and every name but a function is a symbol."""

import re
from collections.abc import Callable, Mapping
from typing import TypeAlias

import sympy

from symstab.algebra.sympy_types import Expr, Mathematics
from symstab.errors import SpecError, did_you_mean
from symstab.model import refusals
from symstab.model.limits import MAX_DEGREE, MAX_WRITTEN
from symstab.model.wrappers import keeping

Functions: TypeAlias = Mapping[str, Callable[..., Expr]]

FUNCTIONS: Functions = {
    **{name: getattr(sympy, name) for name in ("sqrt", "exp", "log", "Abs", "Min", "Max")},
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "cot", "atan", "sinh", "cosh", "tanh")},
    **{"ln": sympy.log, "abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max},
    "log10": lambda value: sympy.log(value) / sympy.log(10),
}
_PARTIAL = {"sqrt": sympy.sqrt, "tan": sympy.tan, "cot": sympy.cot} | dict.fromkeys(
    ("log", "ln", "log10"), sympy.log
)
_TYPESET = {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "^": "**"}
_TYPESET |= {"≤": "<=", "≥": ">=", "≠": "!="}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|[^\W\d]\w*|\*\*|[<>!=]=|\S")
_RELATIONS = ("<", "<=", ">", ">=", "=", "==", "!=")
_MAX_DEPTH = 100
_MAX_DIGITS = 2000


def parse(
    text: str, functions: Functions | None = None, symbol: Callable[[str], Expr] = sympy.Symbol
) -> Mathematics:
    """Return the expression, or the relation, that the text spells.

    `functions` adds to the known ones, and `symbol` gives the meaning of any other name.

    >>> parse("beta*S*I − lambda*I^2")
    -I**2*lambda + I*S*beta
    >>> parse("0 < e < 1")
    (0 < e) & (e < 1)
    """
    parser = _Parser(text, functions or {}, symbol)
    try:
        return parser.whole()
    except SpecError:
        raise
    except (TypeError, ValueError):  # SymPy's refusal to order 1/0 or sqrt(-1)
        raise parser.error("it compares a value that is not a real number.") from None


def number_from_text(token: str) -> sympy.Rational:
    mantissa, _, exponent = token.lower().partition("e")
    if len(mantissa) > _MAX_DIGITS or len(exponent) > 6 or abs(int(exponent or 0)) > _MAX_DIGITS:
        raise SpecError(f"The number `{token[:30]}` is past the limit of {_MAX_DIGITS} digits.")
    return sympy.Rational(token)


def checked_power(base: Expr, exponent: Expr) -> Mathematics:
    """Raise to a power, unless that is past the limit on degree or would write an enormous number."""
    if exponent.is_Rational:
        bits = sum(n.p.bit_length() + n.q.bit_length() for n in base.atoms(sympy.Rational))
        if abs(exponent) > MAX_DEGREE or bits * abs(exponent) > 100 * _MAX_DIGITS:
            raise SpecError(f"A power is past the limit on degree, {MAX_DEGREE}. Lower the exponent.")
    return base**exponent


class _Parser:
    def __init__(self, text: str, functions: Functions, symbol: Callable[[str], Expr]) -> None:
        self.functions, self.symbol = functions, symbol
        self.shown = text.strip() if len(text) < 200 else text[:200] + "…"
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: f"**({m[0].translate(_SUPERSCRIPTS)})", text)
        self.tokens = _TOKEN.findall(text.translate(str.maketrans(_TYPESET)))[::-1]
        self.comma_in_number = re.search(r"\b[0-9]+,[0-9]", text) is not None
        self.depth = 0
        self.partial: list[Expr] = []

    def error(self, cause: str) -> SpecError:
        return SpecError(f"Cannot read `{self.shown}`: {cause}")

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else None

    def unexpected(self) -> SpecError:
        if not self.tokens:
            return self.error("it ends too early; a `)` or an operand is missing.")
        token = self.tokens[-1]
        if token == ",":
            return self.error("it has a comma. If that is a decimal comma, write a point: 0.5.")
        if token == "(" or re.match(r"[\w.]", token):
            return self.error(f"an operator is missing before `{token}`. Write `*` for a product.")
        return self.error(f"`{token}` is out of place.")

    def side(self) -> Expr:
        """Read a sum, with the parts that can be undefined and that SymPy has simplified away."""
        self.partial = []
        value = self.sum()
        is_plain = self.functions or value.has(sympy.nan, sympy.zoo, sympy.I)
        return value if is_plain or self.symbol is not sympy.Symbol else keeping(value, self.partial)

    def whole(self) -> Mathematics:
        if len(self.tokens) > MAX_WRITTEN:
            raise self.error(f"it has more than {MAX_WRITTEN:,} signs, which is the limit. Simplify it.")
        value, relations = self.side(), []
        while operator := self.take(*_RELATIONS):
            left, value = value, self.side()
            relations.append(sympy.Rel(left, value, "==" if operator == "=" else operator))
        if self.tokens:
            raise self.unexpected()
        return sympy.And(*relations) if relations else value

    def sum(self) -> Mathematics:
        parts = [self.product()]
        while sign := self.take("+", "-"):
            parts.append(self.product() if sign == "+" else -self.product())
        return sympy.Add(*parts)

    def product(self) -> Mathematics:
        parts = [self.power()]
        while operator := self.take("*", "/"):
            parts.append(self.power() if operator == "*" else self.raised(self.power(), sympy.S.NegativeOne))
        return sympy.Mul(*parts)

    def power(self) -> Mathematics:
        self.depth += 1
        if self.depth > _MAX_DEPTH:
            raise self.error(f"it is nested more than {_MAX_DEPTH} deep, which is the limit.")
        if sign := self.take("+", "-"):
            value = self.power() if sign == "+" else -self.power()
        else:
            value = self.operand()
            if self.take("**"):
                value = self.raised(value, self.power())
        self.depth -= 1
        return value

    def raised(self, base: Expr, exponent: Expr) -> Mathematics:
        if not (exponent.is_Integer and exponent > 0) and not base.is_number:
            self.partial.append(sympy.Pow(base, -1 if exponent == 0 else exponent, evaluate=False))
        try:
            return checked_power(base, exponent)
        except SpecError as error:
            raise self.error(str(error)) from None

    def operand(self) -> Mathematics:
        if self.take("("):
            return self.closed(self.sum())
        if self.tokens and re.fullmatch(_NUMBER, self.tokens[-1]):
            return number_from_text(self.tokens.pop())
        if not self.tokens or not re.match(r"[^\W\d]", self.tokens[-1]) or self.tokens[-1][0].isnumeric():
            raise self.unexpected()
        name = self.tokens.pop()
        return self.call(name) if self.take("(") else self.symbol(name)

    def closed(self, value: Expr) -> Mathematics:
        if not self.take(")"):
            raise self.unexpected()
        return value

    def call(self, name: str) -> Mathematics:
        if name not in self.functions and name.lower() in refusals.BY_FUNCTION:
            raise self.error(f"`{name}` is {refusals.BY_FUNCTION[name.lower()]}")
        args = [self.sum()]
        while self.take(","):
            args.append(self.sum())
        self.closed(None)
        if name in self.functions:
            return self.functions[name](*args)
        if name not in FUNCTIONS:
            raise self.error(_unknown_function(name, args))
        if len(args) > 1 and name.lower() not in ("min", "max"):
            raise self.error(f"`{name}` takes one argument. For a decimal, write a point: 0.5.")
        if len(args) > 2 and self.comma_in_number:
            raise self.error("a comma between digits is ambiguous. For a decimal, write a point: 0.5.")
        if name in _PARTIAL and not args[0].is_number:
            self.partial.append(_PARTIAL[name](args[0], evaluate=False))
        return FUNCTIONS[name](*args)


def _unknown_function(name: str, args: list[Expr]) -> str:
    time = sympy.Symbol("t")
    if args == [time]:
        return f"`{name}(t)` is {refusals.TIME} If `{name}` is a state, write it without `(t)`."
    if any(arg.has(time) for arg in args):
        return f"`{name}({args[0]})` is {refusals.DELAY}"
    hint = did_you_mean(name, FUNCTIONS) or f" For a product, write `{name}*(…)`."
    return f"`{name}` is not a known function.{hint}"
