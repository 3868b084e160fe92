"""Whether a file of version 2 may be about a claim of a spec, although it asserts something else.

Version 2 states some claims otherwise than they are read. For all others, a file that asserts something
else is about another claim.
"""

from collections.abc import Mapping

from symstab.algebra.atoms import tidy
from symstab.algebra.symbolic import to_term
from symstab.algebra.term import NIL, Term, nodes
from symstab.certificates import version_2
from symstab.certificates.encoding import body_of
from symstab.certificates.values import OPERATIONS, ORDINARY
from symstab.claim import Claim, statements
from symstab.files import Json
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence
from symstab.model import Model
from symstab.model.wrappers import Kept


def may_be_another_reading(certificate: Json, claim: Claim) -> bool:
    """Say whether the file has the claim's models, and the claim is one that version 2 states otherwise."""
    own = (any(_has_rates(model, rates) for model in claim.models) for rates in version_2.models(certificate))
    today = body_of(Elaboration(claim).assertion, Evidence("general"))
    return all(own) and (_has_modifier(claim) or _has_computed_part(certificate) or _has_computed_part(today))


def _has_rates(model: Model, rates: Mapping[str, Term]) -> bool:
    """A rate of a subsystem that is a limit is not compared."""
    return tuple(rates) == model.state_names and all(
        any(node.op == "limit" for node in nodes([rate])) or tidy(rate - to_term(written)) is NIL
        for rate, written in zip(rates.values(), model.written, strict=True)
    )


def _has_modifier(claim: Claim) -> bool:
    points = [each.details for each in statements(*claim.conditions) if each.kind == "bifurcation"]
    return (
        any(model.region or model.parent for model in claim.models)
        or (claim.some and claim.over is not None)
        or any(getattr(value, "unit", 0) or shape == "hopf" for _, value, shape, _ in points)
        or any(value == 0 for value in claim.at.values())
        or any(part.has(Kept) for part in claim.conditions)
    )


def _has_computed_part(certificate: Json) -> bool:
    """Say whether some term stands for a Jacobian entry, R0 or a limit."""
    return any(row[0] in OPERATIONS and row[0] not in ORDINARY for row in certificate["table"])
