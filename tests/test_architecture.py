"""The rules of `docs/architecture.md` that `lint-imports` does not check."""

import ast
import re
import subprocess
import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import symstab

ROOT = Path(__file__).parent.parent
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "symstab").rglob("*.py")
}


def imports(source, modules):
    """Yield the modules that a text imports anywhere: in functions and for the type checker too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in modules)
        elif isinstance(node, ast.ImportFrom) and node.module in modules:
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in modules else node.module for name in inner)


def order(sources):
    graph = {name: set(imports(text, sources)) for name, text in sources.items()}
    return list(TopologicalSorter(graph).static_order())


def test_no_modules_import_each_other_in_a_cycle():
    assert len(order({name: path.read_text(encoding="utf-8") for name, path in SOURCES.items()})) > 100


def test_a_cycle_through_a_function_would_be_seen():
    with pytest.raises(CycleError):
        order({"p": "", "p.a": "from p.b import f", "p.b": "def f():\n    from p import a"})


def test_the_manual_lists_just_the_modules_that_the_kernel_trusts():
    trusted, waiting = set(), [name for name in SOURCES if name.startswith("symstab.kernel.")]
    while waiting:
        if (name := waiting.pop()) not in trusted:
            trusted.add(name)
            waiting += imports(SOURCES[name].read_text(encoding="utf-8"), SOURCES)
    rows = re.findall(r"^\| \d+ \|([^|]*)", (ROOT / "docs/certificates.md").read_text(encoding="utf-8"), re.M)
    listed = [
        f"symstab/{folder}{name}".replace("/", ".")
        for folder, names in re.findall(r"`([\w/]+/)?\{?([\w,]+)\}?`", "".join(rows))
        for name in names.split(",")
    ]
    assert sorted(listed) == sorted(name for name in trusted if SOURCES[name].stem != "__init__")


def test_no_rule_on_steady_states_names_a_part_of_their_set():
    trees = [ast.parse(path.read_bytes()) for name, path in SOURCES.items() if ".kernel.steady." in name]
    used = {
        node.attr
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "signs"
    }
    assert "inside" in used and used.isdisjoint({"region", "such", "support", "within"})


def test_no_folder_holds_more_than_sixteen_modules():
    sizes = Counter(path.parent for path in SOURCES.values() if path.stem != "__init__")
    assert {folder.name: size for folder, size in sizes.items() if size > 16} == {}


def test_any_is_on_at_most_one_line_in_a_hundred():
    lines = [line for path in SOURCES.values() for line in path.read_text(encoding="utf-8").splitlines()]
    assert 100 * sum(bool(re.search(r"\bAny\b", line)) for line in lines) <= len(lines)


@pytest.mark.slow
def test_a_type_checker_knows_the_public_api(tmp_path):
    pytest.importorskip("mypy")
    script = [
        "import symstab",
        "model = symstab.Model('decay', {'x': '-r*x'}, values={'r': 1})",
        "reveal_type(symstab.derive(model))",
        "reveal_type(symstab.derive(model, {'r': 0.5}))",
        "reveal_type(symstab.check(symstab.load('sir').claims)[0].verdict)",
        "symstab.load('sir').model.equilibrium('E', 'S').stable",
        "symstab.derive(3)",
        "symstab.derve",
        *(f"reveal_type(symstab.{name})" for name in symstab.__all__),
    ]
    (tmp_path / "user.py").write_text("\n".join(script))
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", str(tmp_path / "user.py")]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert re.findall(r"user.py:(\d+): error", output) == ["7", "8"], output
    revealed = re.findall(r'Revealed type is "(.*)"', output)
    assert revealed[:2] == ["symstab.api.deriving.Derivation", "symstab.api.deriving.Census"]
    assert "Literal['proved']" in revealed[2] and "Any" not in revealed
    assert len(revealed) == 3 + len(symstab.__all__)
