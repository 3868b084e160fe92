"""How many claims get the verdict of their label, at the default limits: `python benchmarks/verdicts.py`."""

import tomllib
from collections import Counter, defaultdict
from pathlib import Path

from measuring import PAPERS, header, row

from symstab import Claim, check, load
from symstab.claim import statements
from symstab.kernel.assertion import WHOLE

TESTS = Path(__file__).parent.parent / "tests"


def group_of(claim: Claim, label: dict[str, object]) -> str:
    kinds = {statement.kind for statement in statements(*claim.conditions)}
    if label.get("added"):
        return "added to the papers"
    if kinds & set(WHOLE):
        return "whole solutions"
    if "rescales" in kinds:
        return "rescalings"
    return "formulas and numbers" if label["kind"] in ("formula", "numeric") else "other algebraic claims"


def main() -> None:
    sources = [(paper, TESTS / "expected" / f"{paper}.toml") for paper in PAPERS]
    sources += [(str(path.with_suffix(".py")), path) for path in sorted(TESTS.glob("published/*.toml"))]
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for spec, path in sources:
        labels = tomllib.loads(path.read_text(encoding="utf-8"))
        for verdict in check(load(spec).claims, cache=False):
            label = labels[verdict.id]
            group = counts[group_of(verdict.claim, label) if spec in PAPERS else "other published models"]
            if "verdict" not in label:
                outcome = "no label"
            elif verdict.verdict == label["verdict"]:
                outcome = "as labelled"
            else:
                outcome = verdict.verdict if verdict.verdict in ("supported", "undecided") else "wrong"
                group["false but supported"] += (outcome, label["verdict"]) == ("supported", "refuted")
            group.update(["claims", outcome, *["checked"] * verdict.checked])
            if outcome != "as labelled":
                print(
                    f"{path.stem} {verdict.id}: {verdict.verdict}, labelled {label.get('verdict')}",
                    flush=True,
                )
    columns = [
        "claims",
        "as labelled",
        "checked",
        "supported",
        "undecided",
        "no label",
        "wrong",
        "false but supported",
    ]
    header("Verdicts", "group", *columns)
    for name, group in sorted(counts.items()):
        row(name, *(group[column] for column in columns))


if __name__ == "__main__":
    main()
