"""Time and memory on the five papers, and as models grow: `python benchmarks/speed.py [PART | SPEC]...`.

The parts are `papers`, `states` and `claims`, by default all. A spec is derived and reported on.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import PAPERS, Measurement, header, row, symstab, unit

# Each copy of a claim has a loose bound of its own, so that it is other mathematics.
COPIES = """
from symstab import load

paper = load("wuhaib_yaseen_2020")
model = paper.model
claims = [
    claim.replace(id=f"{{claim.id}}-{{k}}", given=(*claim.given, claim.model.parameters[0] < 1000 + k))
    for k in range({copies})
    for claim in paper.claims
]
"""


def food_chain(size: int) -> dict[str, str]:
    rates = {"x1": "r*x1*(1 - x1/K)"} | {
        f"x{i}": f"e{i}*x{i - 1}*x{i} - d{i}*x{i}" for i in range(2, size + 1)
    }
    return {
        x: rate + (f" - a{i}*{x}*x{i + 1}" if i < size else "")
        for i, (x, rate) in enumerate(rates.items(), 1)
    }


def competition(size: int) -> dict[str, str]:
    states = range(1, size + 1)
    others = {i: " - ".join(f"a{i}_{j}*x{j}" for j in states if j != i) for i in states}
    return {f"x{i}": f"r{i}*x{i}*(1 - x{i} - {others[i]})" for i in states}


def staged_seir(size: int) -> dict[str, str]:
    """Half of the stages are latent and half infectious, each with rates of its own."""
    stages = [f"{kind}{k}" for kind in "EI" for k in range(1, size // 2 + 1)]
    inflow = f"S*({' + '.join(f'beta{x[1:]}*{x}' for x in stages if x[0] == 'I')})"
    rates = {"S": f"Lambda - {inflow} - mu*S"}
    for x in stages:
        onward = f"{'sigma' if x[0] == 'E' else 'gamma'}{x[1:]}"
        rates[x], inflow = f"{inflow} - ({onward} + mu)*{x}", f"{onward}*{x}"
    return rates | {"R": f"{inflow} - mu*R"}


def cells(result: Measurement) -> tuple[str, str]:
    return f"{result}{', with gaps' * (result.status == 3)}", f"{result.megabytes:.0f}"


def papers(folder: Path) -> None:
    header("The five papers", "command", "time (U)", "largest process (MB)")
    for command in (["--help"], *(["derive", paper] for paper in PAPERS), ["check", *PAPERS]):
        row(" ".join(command), *cells(symstab(*command, kept=str(folder))))
    for paper in PAPERS:
        row(f"check {paper}, again", *cells(symstab("check", paper, kept=str(folder))))


def states(folder: Path) -> None:
    def derived(equations: Callable[[int], dict[str, str]], size: int) -> tuple[str, str]:
        spec = folder / f"{equations.__name__}_{size}.py"
        spec.write_text(f"from symstab import Model\nmodel = Model('growth', {equations(size)!r})\n")
        return cells(symstab("derive", str(spec), cap=100))

    header("derive as models grow", "n", "SEIR (U)", "MB", "food chain (U)", "MB", "competition (U)", "MB")
    for size in (2, 4, 6, 8, 12, 16, 20):
        competing = derived(competition, size) if size <= 8 else ("", "")
        row(size, *derived(staged_seir, size), *derived(food_chain, size), *competing)


def claims(folder: Path) -> None:
    header("check as claims grow", "copies", "time (U)", "MB", "again (U)")
    for copies in (1, 2, 5, 10):
        (spec := folder / "copies.py").write_text(COPIES.format(copies=copies))
        first, second = (symstab("check", str(spec), kept=str(folder / f"{copies}")) for _ in range(2))
        row(copies, *cells(first), second)


def specs(paths: list[str], folder: Path) -> None:
    header("Other specs", "spec", "derive (U)", "MB", "report (U)", "MB")
    for path in paths:
        row(
            Path(path).stem,
            *cells(symstab("derive", path)),
            *cells(symstab("report", path, "-o", str(folder))),
        )


def main() -> None:
    print(f"U = {unit():.2f} s")
    parts = {part.__name__: part for part in (papers, states, claims)}
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            if name in parts:
                parts[name](Path(folder))
        if paths := [name for name in sys.argv[1:] if name not in parts]:
            specs(paths, Path(folder))


if __name__ == "__main__":
    main()
