"""The command line: arguments, progress and exit status.

Each command is a module of this package with a `command`, and imports its mathematics only when it
runs, so that `--help` and shell completion stay quick.
"""

import atexit
import gc
import os
from importlib import import_module
from typing import Any

import click

from symstab import limits
from symstab.cli.output import spell_out_missing_signs
from symstab.errors import SymstabError
from symstab.version import __version__

_MODULES = {
    "list": "listing",
    "new": "new",
    "import": "importing",
    "derive": "derive",
    "check": "check",
    "verify": "verify",
    "report": "report",
    "sweep": "sweep",
    "simulate": "simulate",
    "r0": "r0",
    "rescale": "rescale",
}
_INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{_MODULES[cmd_name]}").command if cmd_name in _MODULES else None

    def invoke(self, ctx: click.Context) -> Any:
        spell_out_missing_signs()
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already use every core
        gc.set_threshold(*limits.GARBAGE_THRESHOLDS)
        atexit.register(gc.freeze)  # spares the last look for garbage, as Python ends
        try:
            return super().invoke(ctx)
        except SymstabError as error:
            click.echo(str(error), err=True)
            ctx.exit(error.exit_status)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(_INTERRUPTED)


@click.group(cls=_Commands, name="symstab", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="symstab")
def main() -> None:
    """Derive the stability analysis of an ODE model, and prove or refute what a paper states about it.

    SPEC is a path or the name of a bundled model. Exit status: 0 done, 1 some claim did not pass,
    2 bad input, 3 a limit or a missing program stopped the job.
    """
