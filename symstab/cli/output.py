"""Standard output and the progress bar."""

import codecs
import json
import logging
import sys
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from symstab import limits
from symstab.errors import LimitError

if TYPE_CHECKING:
    from symstab.workers import Progress

_QUIET_SECONDS = 0.7
_SILENT_SECONDS = 3.0  # a command that ends sooner prints its result alone
_FOR_PRINTING = 0.1  # of a budget
_IN_ASCII = {
    "→": "->",
    "←": "<-",
    "↔": "<->",
    "⇒": "=>",
    "⇔": "<=>",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
}
_IN_ASCII |= {
    "∞": "inf",
    "−": "-",
    "–": "-",
    "—": "-",
    "×": "x",
    "·": "*",
    "±": "+-",
    "…": "...",
    "√": "sqrt",
}
_IN_ASCII |= {
    "′": "'",
    "’": "'",
    "‘": "'",
    "“": '"',
    "”": '"',
    "∂": "d",
    "∈": "in",
    "λ": "lambda",
    "Λ": "Lambda",
}
_IN_ASCII |= dict.fromkeys("─━╸╺", "-") | dict.fromkeys("│┃", "|") | {"²": "^2", "³": "^3"}


def spell_out_missing_signs() -> None:
    """Let a console with a legacy code page show `->` for an arrow, and `Delta` for that letter."""
    codecs.register_error("symstab", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="symstab")


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(sign: str) -> str:
    words = unicodedata.name(sign, "").split()
    if sign not in _IN_ASCII and words[:1] == ["GREEK"] and len(words) == 4:
        return words[-1].title() if "CAPITAL" in words else words[-1].lower()
    bare = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return _IN_ASCII.get(sign) or bare or sign.encode("ascii", "backslashreplace").decode()


def print_json(document: Any) -> None:
    click.echo(json.dumps(document, indent=1, allow_nan=False))


def _to_stderr(line: str) -> None:
    click.echo(line, err=True)


class _News(logging.Handler):
    """Holds what is found until the work proves long, and then shows it as it comes."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.start, self.show = 0.0, _to_stderr

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno > logging.INFO:
            self.show(record.getMessage())
        else:
            self.lines.append(record.getMessage())
            self.flush()

    def flush(self) -> None:
        while self.lines and time.monotonic() - self.start > _SILENT_SECONDS:
            self.show(self.lines.pop(0))


_NEWS = _News()


@contextmanager
def watched(seconds: float | None, *, is_quiet: bool) -> Iterator[list[LimitError]]:
    """Run a command within its budget, telling what it finds. Yield the stops that the budget makes."""
    _NEWS.start, limits.FOUND.propagate = time.monotonic(), False
    limits.FOUND.setLevel(logging.WARNING if is_quiet else logging.INFO)
    limits.FOUND.addHandler(_NEWS)
    try:
        with limits.budget(seconds, spent=_FOR_PRINTING * (seconds or 0)) as budget:
            yield budget.stops if budget else []
    finally:
        limits.FOUND.removeHandler(_NEWS)
        limits.FOUND.setLevel(logging.NOTSET)
        limits.FOUND.propagate = True
        _NEWS.lines.clear()


@contextmanager
def progress_bar(label: str) -> Iterator["Progress | None"]:
    """Yield a callback that draws a bar on a terminal's standard error once the work proves long."""
    if not sys.stderr.isatty():
        yield lambda done, total: _NEWS.flush()
        return
    from rich import progress
    from rich.console import Console

    # No refresh thread: worker processes are forked while the bar is up.
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    task, start = bar.add_task(label), time.monotonic()

    def advance(done: int, total: int) -> None:
        _NEWS.flush()
        if time.monotonic() - start > _QUIET_SECONDS:
            bar.start()
            bar.update(task, completed=done, total=total, refresh=True)

    _NEWS.show = lambda line: bar.console.print(line, markup=False, highlight=False, style="dim")
    try:
        yield advance
    finally:
        _NEWS.show = _to_stderr
        bar.stop()
