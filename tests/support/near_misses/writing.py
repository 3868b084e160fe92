"""Short ways to write terms, formulas, models and verdicts."""

from flint import fmpq

from symstab import Claim, Model
from symstab.algebra.symbolic import to_formula, to_term
from symstab.algebra.term import variable
from symstab.kernel.certification import certify
from symstab.kernel.evidence import Evidence, Lemmas
from symstab.kernel.reading import Reader
from symstab.model.parser import parse

x, y = variable("x"), variable("y")


def t(text):
    return to_term(parse(text))


def f(text):
    return to_formula(parse(text))


def model(rates, **options):
    return Model("near miss", dict(zip("xyz", rates.split(";"), strict=False)), **options)


def certified(statement, method, *, of=None, parts=(), given=(), theorem=None, **point):
    """Return the verdict on a claim. A `theorem` is offered as a proof that its statement is true."""
    assertion = Reader(Claim("c", statement, given=given, model=of)).assertion
    lemmas = Lemmas(theorems=[(assertion.statement, True, theorem)] if theorem else [])
    values = {name: fmpq(value) for name, value in point.items()}
    return certify(assertion, Evidence(method, values, lemmas, parts)).verdict
