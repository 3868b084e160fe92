"""Where models come from: `symstab.load` and `symstab.import_model`."""

from dataclasses import replace
from pathlib import Path

from symstab import origins
from symstab.api.language import Claim, Model
from symstab.api.promotion import promoted
from symstab.formats import importing
from symstab.formats.specs import loading
from symstab.model import model as inner


class Spec(loading.Spec):
    """What a spec defines: `model`, `claims` and `figures`."""

    model: Model
    claims: tuple[Claim, ...]


def load(spec: str | Path, *, system: int | None = None) -> Spec:
    """Run a spec, given by its path or by the name of a bundled model.

    A spec is Python and runs with the user's rights. What it prints goes to standard error. Each
    mistake in it is a SpecError that names the file, the line, the cause and the remedy.
    A manuscript (.tex, .md or .txt) is read and not run; `system` chooses one if it holds several.

    >>> load("lorenz").model.states
    (x, y, z)
    """
    loaded = loading.load(spec, system)
    if loaded.path.suffix.lower() in importing.MANUSCRIPTS:
        loaded = replace(loaded, model=_public(loaded.model))
    origins.note_model(loaded.model)
    return promoted(loaded, Spec)


def import_model(
    path: str | Path, *, system: int | None = None, timeout: float = importing.DEFAULT_SECONDS
) -> Model:
    """Return the model in a manuscript, or in an SBML or XPPAUT file, with the file's numbers as `values`.

    `system` chooses one, counting from 1, if a manuscript holds several.
    """
    return _public(importing.model_of(importing.imported(path, system=system, timeout=timeout)[0]))


def _public(model: inner.Model) -> Model:
    public = promoted(model, Model)
    origins.note_model(public)
    return public
