"""`derive` beside SymPy's and Maxima's `solve` on the five papers: `python benchmarks/solvers.py`.

The others only solve for the equilibria. Every time includes starting the program.
"""

import shutil
import sys
from itertools import compress, product

from measuring import PAPERS, header, measured, row, symstab, unit

from symstab import load

CAP = 40  # in U


def sympy_script(paper: str, *, by_face: bool) -> str:
    model = load(paper).model
    names = {symbol: f"v{k}" for k, symbol in enumerate(model.symbols.values())}
    supports = product((False, True), repeat=len(model.states)) if by_face else [[True] * len(model.states)]
    lines = [f"from sympy import *\n{', '.join(names.values())} = symbols('v:{len(names)}')"]
    for support in filter(any, supports):
        states = list(compress(model.states, support))
        part = model.subsystem(*states)
        rates = [(rate / x).factor() if by_face else rate for x, rate in part.equations.items()]
        renamed = [rate.subs(names, simultaneous=True) for rate in rates]
        lines.append(f"solve({renamed}, [{', '.join(names[x] for x in states)}], dict=True)")
    return "\n".join(lines)


def maxima_script(paper: str) -> str:
    return sympy_script(paper, by_face=False).splitlines()[-1].replace(", dict=True)", ")$")


def main() -> None:
    print(f"U = {unit():.2f} s")
    header("Time in U", "paper", "symstab derive", "sympy.solve", "sympy.solve, face by face", "Maxima solve")
    for paper in PAPERS:
        by_sympy = [
            measured([sys.executable, "-c", sympy_script(paper, by_face=f)], CAP) for f in (False, True)
        ]
        by_maxima = ["maxima", "--very-quiet", f"--batch-string={maxima_script(paper)}"]
        row(
            paper,
            symstab("derive", paper),
            *by_sympy,
            measured(by_maxima, CAP) if shutil.which("maxima") else "absent",
        )


if __name__ == "__main__":
    main()
