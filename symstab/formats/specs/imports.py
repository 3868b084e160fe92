"""Give each spec its own imports, so that what it defines depends on its files and on no earlier load.

Installed packages are shared. Every other module is the user's own: a spec gets a fresh copy of each that
it imports, read from the source, and the program that loads the spec keeps the copies that it had.
"""

from __future__ import annotations

import importlib
import os
import re
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

_NAME = "symstab_spec"
# A second copy of these would have other classes than the ones that a claim is checked against.
_SHARED = {*sys.stdlib_module_names, "__main__", "__mp_main__", "symstab", "sympy", "mpmath"}
_LOADING = threading.RLock()


@contextmanager
def own_imports(path: Path) -> Iterator[ModuleType]:
    """Yield a module in which to run the spec. Afterwards the import system is as it was."""
    module, finder = ModuleType(_NAME), _Finder(str(path.resolve().parent))
    module.__file__ = str(path)
    with _LOADING, ExitStack() as undo:
        undo.callback(_restore_modules, _take_own_modules())
        undo.callback(_restore_path, sys.path, list(sys.path))
        undo.callback(setattr, sys, "dont_write_bytecode", sys.dont_write_bytecode)
        with suppress(OSError):  # the working folder may have been removed
            undo.callback(os.chdir, os.getcwd())
        sys.meta_path.insert(sys.meta_path.index(PathFinder), finder)
        undo.callback(sys.meta_path.remove, finder)
        sys.modules[_NAME] = module
        sys.path.insert(0, finder.folder)
        sys.dont_write_bytecode = True
        importlib.invalidate_caches()
        yield module


class _FromSource(SourceFileLoader):
    """Python trusts a .pyc file if the source has the same size and was written in the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


@dataclass(eq=False)
class _Finder:
    """A file in the spec's `folder` comes after the installed packages, and before the user's other files."""

    folder: str

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        found = self._top_level(name) if path is None else PathFinder.find_spec(name, path)
        if found and found.origin and type(found.loader) is SourceFileLoader:
            is_shared = name.partition(".")[0] in _SHARED or _is_installed(
                _root(found), name.partition(".")[0]
            )
            found.loader = found.loader if is_shared else _FromSource(name, found.origin)
        return found

    def _top_level(self, name: str) -> ModuleSpec | None:
        usual, beside = PathFinder.find_spec(name), PathFinder.find_spec(name, [self.folder])
        if usual is None or beside is None or self.folder not in sys.path:
            return usual
        installed = PathFinder.find_spec(name, [entry for entry in sys.path if _is_installed(entry, name)])
        if installed and (installed.origin or beside.origin):
            return installed
        # Python prefers a module anywhere on the path to a folder that has no __init__.py.
        if not beside.origin and usual.origin and any(Path(self.folder, name).rglob("*.py")):
            return PathFinder.find_spec(name, sys.path[: sys.path.index(self.folder) + 1])
        return usual


def _root(found: ModuleSpec) -> str:
    """Return the entry of the path in which a module with a file was found."""
    depth = found.name.count(".") + (found.submodule_search_locations is not None)
    parents = Path(found.origin or "").parents
    return str(parents[min(depth, len(parents) - 1)])


def _is_library(folder: Path) -> bool:
    library = Path(os.__file__).parent
    is_pythons = folder in (library, library / "lib-dynload", library.parent / "DLLs")
    return is_pythons or not {"site-packages", "dist-packages"}.isdisjoint(folder.parts)


@cache
def _recorded(folder: Path) -> set[str]:
    """Return the packages that an installer has put into a folder, which may hold the user's files too."""
    records = (record.read_text(errors="replace") for record in folder.glob("*.dist-info/RECORD"))
    return {re.split("[/.,]", line)[0] for text in records for line in text.splitlines()}


def _is_installed(entry: str, package: str | None = None) -> bool:
    """Say whether an entry of the path holds this package as an installed one, or with None any."""
    if not os.path.isabs(entry):
        return False
    recorded = _recorded(Path(entry))
    return _is_library(Path(entry)) or (package in recorded if package else bool(recorded))


def _take_own_modules() -> dict[str, ModuleType]:
    """Remove the user's own modules from `sys.modules`, and return them."""
    own, shared = {_NAME}, set(_SHARED)
    for name, module in list(sys.modules.items()):
        package = name.partition(".")[0]
        if package in shared or not issubclass(type(module), ModuleType):
            continue
        found = object.__getattribute__(module, "__dict__").get("__spec__")  # this wakes no lazy module
        if not isinstance(found, ModuleSpec):
            continue
        if found.has_location:
            # Compiled code cannot be imported twice.
            is_shared = isinstance(found.loader, ExtensionFileLoader) or _is_installed(_root(found), package)
            (shared if is_shared else own).add(package)
        elif name == package and found.submodule_search_locations:
            folders = (os.path.dirname(folder) for folder in found.submodule_search_locations)
            (shared if any(_is_installed(folder, package) for folder in folders) else own).add(package)
    taken = own - shared
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in taken}


def _restore_modules(earlier: dict[str, ModuleType]) -> None:
    _take_own_modules()
    sys.modules.update(earlier)


def _restore_path(path: list[str], earlier: list[str]) -> None:
    """An installed package stays imported, so it keeps what it added to the path."""
    path[:] = [*earlier, *(entry for entry in sys.path if entry not in earlier and _is_installed(entry))]
    sys.path = path
