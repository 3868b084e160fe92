"""Near misses of the ways to reach a verdict."""

from near_misses.writing import certified, model
from symstab.kernel.evidence import Evidence
from symstab.model.parser import parse

DECAY, A_IS_ONE = model("-a*x - b"), parse("a == 1")

SHARP = {
    "a special value that is not admissible": lambda: certified(
        parse("a > 0"), "split", of=DECAY, parts=(Evidence("exhaustion"),) * 2, a=-1
    ),
    "one case of two": lambda: certified(A_IS_ONE, "split", of=DECAY, parts=(Evidence("exhaustion"),), a=1),
    "a witness at which it holds": lambda: certified(A_IS_ONE, "witness", of=DECAY, a=1),
    "assumptions that are not met": lambda: certified(
        parse("a > 0"), "exhaustion", of=model("-a*x - b", assume=["b > 2"]), b=1
    ),
    "a proof with no lemma": lambda: certified(A_IS_ONE, "general", of=DECAY, a=1),
    "hypotheses that fail at the example": lambda: certified(
        parse("a > 0"), "general", of=DECAY, given=[parse("a < -1")]
    ),
    "hypotheses that can hold": lambda: certified(parse("a > 0"), "vacuity", of=DECAY, given=[A_IS_ONE]),
}

OVERLAPPING = {
    "a line through a plane": lambda: certified(parse("b < 1 + a"), "exhaustion", of=DECAY),
}
