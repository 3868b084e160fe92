"""Short ways to write terms, formulas, models and verdicts."""

from flint import fmpq

from symstab import Claim, Model
from symstab.algebra.symbolic import to_formula, to_term
from symstab.algebra.term import variable
from symstab.kernel.assertion import predicates
from symstab.kernel.certification import certify
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence, Judgement, Lemmas
from symstab.model.parser import parse

x, y = variable("x"), variable("y")


def t(text):
    return to_term(parse(text))


def f(text):
    return to_formula(parse(text))


def model(rates, **options):
    return Model("near miss", dict(zip("xyz", rates.split(";"), strict=False)), **options)


def certified(statement, method, *, of=None, parts=(), given=(), theorem=None, truth=True, **point):
    """Return the verdict on a claim. A `theorem` is offered to give its one predicate this `truth`."""
    assertion = Elaboration(Claim("c", statement, given=given, model=of)).assertion
    lemmas = Lemmas(theorems=[Judgement(*predicates(assertion.statement), truth, theorem)] if theorem else [])
    values = {name: fmpq(value) for name, value in point.items()}
    return certify(assertion, Evidence(method, values, lemmas, parts)).verdict
