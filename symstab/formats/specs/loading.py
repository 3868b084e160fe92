"""Load a spec: a Python file that defines `model`, and perhaps `claims` and `figures`."""

import contextlib
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from symstab import origins
from symstab.claim import Claim
from symstab.errors import SpecError, did_you_mean
from symstab.files import bundled_specs
from symstab.formats.importing import MANUSCRIPTS, imported, model_of
from symstab.formats.specs import admissible
from symstab.formats.specs.derivatives import derivatives_by_name
from symstab.formats.specs.imports import own_imports
from symstab.formats.specs.source import Source
from symstab.formats.text import read_text
from symstab.model import Model
from symstab.model.figure import Diagram, Figure, Portrait, TimeSeries
from symstab.prose import plain


@dataclass(frozen=True)
class Spec:
    """What a spec defines. `name` is its file's name without the ending."""

    name: str
    path: Path
    model: Model
    claims: tuple[Claim, ...] = ()
    figures: tuple[Figure, ...] = ()


def load(spec: str | Path, system: int | None = None) -> Spec:
    """Run a spec, given by its path or by the name of a bundled model; or read a manuscript."""
    if Path(spec).suffix.lower() in MANUSCRIPTS:
        return _manuscript(Path(os.path.expanduser(spec)), system)
    if system is not None:
        raise SpecError(f"--system chooses among the systems of a manuscript, and `{spec}` is none.")
    path = _located(spec)
    source = Source(path, read_text(path))
    with origins.apart():
        with own_imports(path) as module, _output_on_stderr(), derivatives_by_name():
            names = source.run(vars(module))
        model = _model(names, source)
        _check_assumptions(model, source)
        model.place = f"{path}:{source.line_of_argument('values')}: "
        claims = tuple(_placed(claim, model, source) for claim in _claims(names, source))
    return Spec(path.stem, path, model, claims, _figures(names, model, source))


def _manuscript(path: Path, system: int | None) -> Spec:
    """The name is not the file's, so that no report can take the place of the paper or of its PDF."""
    model = model_of(imported(path, system=system)[0])
    return Spec(f"{path.stem}{f'-{system}' if system else ''}-report", path, model)


def _located(spec: str | Path) -> Path:
    path, known = Path(os.path.expanduser(spec)), bundled_specs()
    if path.suffix.lower() in (".xml", ".sbml", ".ode"):
        raise SpecError(f"{path} is not a spec. Turn it into one with `symstab import {path}`.")
    if str(spec) in known and not os.path.isfile(path):
        return known[str(spec)]
    for candidate in (path, Path(f"{path}.py")):
        if os.path.exists(candidate):
            return candidate
    nearby = [str(other) for other in path.parent.glob("*.py")] if os.path.isdir(path.parent) else []
    hint = did_you_mean(str(spec), [*known, *nearby]) or " `symstab list` names the bundled models."
    raise SpecError(f"`{spec}` is neither a file nor a bundled model.{hint}")


@contextlib.contextmanager
def _output_on_stderr() -> Iterator[None]:
    """Keep standard output for the JSON document, also from programs that the spec starts."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError, AttributeError):  # a windowed Python has no such streams
            sys.stdout.flush()
            saved = os.dup(1)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, 1)
            stack.callback(sys.stdout.flush)
            os.dup2(2, 1)
        stack.enter_context(contextlib.redirect_stdout(sys.stderr))
        yield


def _model(names: dict[str, Any], source: Source) -> Model:
    if isinstance(names.get("model"), Model):
        return names["model"]
    if "model" in names:
        kind = type(names["model"]).__name__
        raise source.error(source.line_defining("model"), f"`model` is a {kind}. Make it a Model(…).")
    for name, value in names.items():
        if isinstance(value, Model):
            raise source.error(source.line_defining(name), f"There is no `model`. Rename `{name}` to it.")
    raise source.error(
        source.last_line,
        'There is no `model`. Add model = Model("name", {x: …}); `symstab new` writes an example.',
    )


def _check_assumptions(model: Model, source: Source) -> None:
    if conflicting := admissible.conflict(model):
        raise source.error(
            source.line_of_argument("assume"),
            f"`assume` is contradictory: no parameter values have {' and '.join(map(plain, conflicting))}. "
            "Correct or remove a condition; parameters are positive unless they are in `real`.",
        )
    for condition in model.assume:
        if admissible.at_values(model, condition) is False:
            cause = f"`values` break the assumption {plain(condition)}. Change the one or the other."
            raise source.error(source.line_of_argument("values"), cause)


def _listed(name: str, names: dict[str, Any], kinds: tuple[type, ...], source: Source) -> tuple[Any, ...]:
    """Return the list called `name`, which must hold only these kinds."""
    if name not in names:
        for other, value in names.items():
            first = value[0] if isinstance(value, list | tuple) and value else value
            if isinstance(first, kinds):
                cause = f"There is no `{name}`, so `{other}` would be ignored. Put it in {name} = […]."
                raise source.error(source.line_defining(other), cause)
    value = names.get(name, ())
    items = tuple(value) if isinstance(value, list | tuple) else (value,)
    for item in items:
        if not isinstance(item, kinds):
            wanted = " or ".join(f"{kind.__name__}(…)" for kind in kinds)
            cause = f"`{name}` holds `{str(item)[:80]}`. Make it a list in which each item is a {wanted}."
            raise source.error(source.line_defining(name), cause)
    return items


def _claims(names: dict[str, Any], source: Source) -> tuple[Claim, ...]:
    claims = _listed("claims", names, (Claim,), source)
    seen: set[str] = set()
    for claim in claims:
        if claim.id in seen:
            lines = source.lines_quoting(claim.id) or [source.line_defining("claims")]
            raise source.error(lines[:2][-1], f"Two claims have the id `{claim.id}`. Give each its own.")
        seen.add(claim.id)
    return claims


def _placed(claim: Claim, model: Model, source: Source) -> Claim:
    try:
        origins.readings(placed := claim.within(model))
    except SpecError as error:
        lines = source.lines_quoting(claim.id) or [source.line_defining("claims")]
        raise source.error(lines[0], str(error)) from None
    return placed


def _figures(names: dict[str, Any], model: Model, source: Source) -> tuple[Figure, ...]:
    figures = _listed("figures", names, (TimeSeries, Portrait, Diagram), source)
    for figure in figures:
        try:
            figure.validate(model)
        except SpecError as error:
            lines = source.lines_quoting(figure.caption) or [source.line_defining("figures")]
            raise source.error(lines[0], str(error)) from None
    return figures
