"""The spec that says a described claim in symstab's public API."""

import ast

from .description import names_in

HEADER = """from sympy import Abs, And, Eq, Max, Min, Not, Or, Rational, sqrt, symbols

from symstab import Claim, Model, about
"""


def spec_of(claim, identifier="claim"):
    model = claim.model
    names = [*dict(model.rates), *model.parameters, *dict(model.define), *claim.constants]
    plain = [name for name in names if name not in claim.declared_positive]
    lines = [HEADER, f'{", ".join(plain)} = symbols("{" ".join(plain)}")']
    lines += [f'{name} = symbols("{name}", positive=True)' for name in claim.declared_positive]

    rates = repr(dict(model.rates)) if claim.rates_as_strings else _dict(model.rates)
    options = _options(
        real=_list(model.real),
        assume=_list(model.assume),
        define=_dict(model.define),
        region=_list(model.region),
    )
    lines.append(f'model = Model("generated", {rates}{options})')
    if model.held_at_zero:
        lines.append(f"model = model.subsystem({', '.join(model.states)})")

    conditions = [condition for each in claim.equilibria for condition in each.where]
    for each in claim.equilibria:
        if each.name not in names_in(*claim.texts, *conditions):
            continue
        face = f"model.equilibrium({', '.join([repr(each.name), *each.listed])})"
        if each.where:
            lines.append(f"any_{each.name} = {face}")
            face = f"any_{each.name}.where({', '.join(map(_exact, each.where))})"
        lines.append(f"{each.name} = {face}")

    over = claim.over and _exact(f"({claim.over.parameter}, {claim.over.low}, {claim.over.high})")
    options = _options(
        given=_list(claim.given), iff=_list(claim.iff), at=_dict(claim.at), over=over, some=claim.some
    )
    lines.append(f'claims = [Claim("{identifier}", {_exact(claim.statement)}{options}, model=model)]')
    return "\n".join(lines) + "\n"


def _options(**options):
    return "".join(f", {name}={value}" for name, value in options.items() if value)


def _list(texts):
    return texts and f"[{', '.join(map(_exact, texts))}]"


def _dict(definitions):
    return definitions and "{" + ", ".join(f"{name}: {_exact(text)}" for name, text in definitions) + "}"


class _ExactQuotients(ast.NodeTransformer):
    """Keeps Python from dividing two integers."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if isinstance(node.op, ast.Div) and not names_in(ast.unparse(node)):
            return ast.Call(ast.Name("Rational"), [node.left, node.right], [])
        return node


def _exact(text):
    return ast.unparse(_ExactQuotients().visit(ast.parse(text, mode="eval")))
