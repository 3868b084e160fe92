"""`symstab verify`."""

from collections import Counter
from pathlib import Path

import click

from symstab.cli.options import Command, jobs_option, json_option, timeout_option
from symstab.cli.output import print_json, progress_bar
from symstab.errors import LimitError


@click.command(cls=Command, name="verify")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "--spec", metavar="SPEC", help="Reject a certificate that is not about this spec's model and claim."
)
@timeout_option(60, "The limit for one certificate.")
@jobs_option
@json_option
def command(folder: Path, spec: str | None, timeout: float, jobs: int | None, as_json: bool) -> None:
    """Re-check the certificates that `check --certificates` wrote.

    The exit status is 1 if one is rejected.
    """
    from symstab.api.verifying import verify

    with progress_bar("Verifying") as progress:
        results = verify(folder, spec=spec, timeout=timeout, jobs=jobs, progress=progress)
    counts = Counter(result.status for result in results)
    if as_json:
        print_json({"schema": 1, "certificates": [result.to_json() for result in results]})
    else:
        for result in results:
            click.echo(_printable(f"{result.status:12} {result.path}: {result.detail}"))
        click.echo(", ".join(f"{count} {status}" for status, count in counts.items()))
    raise SystemExit(1 if counts["rejected"] else LimitError.exit_status if counts["unfinished"] else 0)


def _printable(line: str) -> str:
    """A name in someone else's file must not start a line of its own, or steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line)
