"""`symstab check`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symstab.cli.options import (
    Command,
    ListOption,
    budget_option,
    cache_option,
    force_option,
    jobs_option,
    json_option,
    spec_argument,
    timeout_option,
)
from symstab.cli.output import print_json, progress_bar, watched
from symstab.errors import LimitError, SpecError, did_you_mean
from symstab.files import Json, write_atomically

if TYPE_CHECKING:
    from symstab.checking.verdict import Verdict
    from symstab.formats.specs.loading import Spec


@click.command(cls=Command, name="check")
@spec_argument("specs", nargs=-1, required=True, metavar="SPEC...")
@click.option("--only", cls=ListOption, metavar="ID...", help="Check only the claims with these ids.")
@click.option("--strict", is_flag=True, help="Do not let a `supported` claim pass.")
@click.option("--explain", is_flag=True, help="Show proofs, exact conditions and hypotheses to add or drop.")
@click.option(
    "--certificates",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Write evidence for `symstab verify`.",
)
@click.option(
    "--markdown", type=click.Path(path_type=Path), metavar="FILE.md", help="Write the findings, for a review."
)
@timeout_option(10, "The limit for one claim.")
@budget_option
@cache_option
@jobs_option
@force_option
@json_option
def command(
    specs: tuple[str, ...],
    only: tuple[str, ...],
    strict: bool,
    explain: bool,
    certificates: Path | None,
    markdown: Path | None,
    timeout: float,
    budget: float | None,
    no_cache: bool,
    jobs: int | None,
    force: bool,
    as_json: bool,
) -> None:
    """Prove or refute the claims of each SPEC."""
    click.get_current_context().with_resource(watched(budget, is_quiet=as_json))
    from symstab.certificates.saving import save_certificates
    from symstab.checking.checker import check
    from symstab.formats.specs.loading import load
    from symstab.reporting import ownership
    from symstab.reporting.terminal.verdicts import show

    loaded = [load(spec) for spec in specs]
    _require_known(only, loaded)
    if markdown and markdown.suffix != ".md":
        raise SpecError(f"`--markdown {markdown}`: end the name of the file in .md.")
    ownership.check_replaceable([markdown] if markdown and not force else [])
    chosen = [[claim for claim in spec.claims if not only or claim.id in only] for spec in loaded]
    with progress_bar("Checking") as progress:
        everything = [claim for claims in chosen for claim in claims]
        verdicts = check(
            everything,
            timeout=timeout,
            jobs=jobs,
            explain=explain or bool(markdown),
            progress=progress,
            cache=not no_cache,
        )
    remaining = iter(verdicts)
    results = [
        (spec, list(islice(remaining, len(claims)))) for spec, claims in zip(loaded, chosen, strict=True)
    ]
    if as_json:
        documents = [_document(*result) for result in results]
        print_json(documents[0] if len(documents) == 1 else {"schema": 1, "specs": documents})
    else:
        for spec, own in results:
            show(spec, own, explain)
    for spec, own in results if certificates else ():
        assert certificates
        folder = certificates / spec.name if len(results) > 1 else certificates
        count = save_certificates([(v.id, v.finding.certificate) for v in own], folder, force=force)
        click.echo(f"Wrote certificates for {count} of {len(own)} claims to {folder}.", err=True)
    if markdown:
        from symstab.reporting.findings.review import review

        write_atomically(
            markdown, ownership.stamped(markdown, "\n".join(review(*result) for result in results))
        )
        click.echo(f"Wrote the findings to {markdown}.", err=True)
    if left := [v.id for v in verdicts if v.is_cut_short]:
        raise LimitError(f"The budget ran out before these claims were finished: {', '.join(left)}.")
    raise SystemExit(0 if all(verdict.passes(strict=strict) for verdict in verdicts) else 1)


def _require_known(ids: Sequence[str], specs: Sequence[Spec]) -> None:
    known = [claim.id for spec in specs for claim in spec.claims]
    for wanted in ids:
        if wanted not in known:
            raise SpecError(f"`--only {wanted}`: no claim has this id.{did_you_mean(wanted, known)}")


def _document(spec: Spec, verdicts: Sequence[Verdict]) -> Json:
    return {"schema": 1, "model": spec.model.name, "claims": [verdict.to_json() for verdict in verdicts]}
