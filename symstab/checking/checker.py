"""Check claims, each in a worker that is stopped at the limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

from symstab import limits, origins
from symstab.cache import Cache
from symstab.checking.explanations.shortening import with_short_witness
from symstab.checking.methods import findings
from symstab.checking.remembering import Memory
from symstab.checking.verdict import SETTLED, Finding, Verdict
from symstab.claim import Claim
from symstab.errors import LimitError, OutOfReach
from symstab.limits import BudgetSpent, TimeLimit
from symstab.prose import joined, say
from symstab.workers import Outcome, Progress, run_all

DEFAULT_SECONDS = 10.0
_FIRST_LOOK = 0.5  # seconds for each claim, where a budget may not reach them all


def check(
    claims: Sequence[Claim],
    *,
    timeout: float = DEFAULT_SECONDS,
    jobs: int | None = None,
    explain: bool = False,
    progress: Progress | None = None,
    cache: bool = True,
) -> list[Verdict]:
    """Return a verdict for each claim. `timeout` bounds the work on one, and again its explanation."""
    each = list(map(origins.readings, claims))
    run = _Run(list(chain(*each)), Cache.usual() if cache else None, jobs, progress)
    found = iter(_verdicts(run, timeout, explain))
    groups = [list(islice(found, len(readings))) for readings in each]
    for claim, group in zip(claims, groups, strict=True):
        if len({verdict.verdict for verdict in group}) > 1:
            raise origins.doubt(claim)
    return [group[0] for group in groups]


def _verdicts(run: _Run, timeout: float, explain: bool) -> list[Verdict]:
    claims = run.claims
    outcomes: dict[int, Outcome] = {}
    with limits.share(0.8 if explain else 1):
        for seconds in (
            (_FIRST_LOOK, timeout) if limits.is_budgeted() and timeout > _FIRST_LOOK else (timeout,)
        ):
            waiting = [k for k in range(len(claims)) if k not in outcomes or not _is_final(outcomes[k])]
            work = {k: partial(_ever_better, claims[k]) for k in waiting}
            for k, outcome in run.each("verdict", work, seconds, is_last=seconds == timeout).items():
                outcomes[k] = (
                    outcome
                    if outcome.value or k not in outcomes
                    else replace(outcomes[k], error=outcome.error)
                )
    verdicts = [_verdict(claim, outcomes[k]) for k, claim in enumerate(claims)]
    if explain:
        from symstab.checking.explanations.remarks import can_explain, explained

        work = {k: partial(explained, v.claim, v.finding) for k, v in enumerate(verdicts) if can_explain(v)}
        for k, outcome in run.each("explanation", work, timeout, given=verdicts).items():
            finding = outcome.value or verdicts[k].finding
            verdicts[k] = Verdict(claims[k], finding, verdicts[k].seconds + outcome.seconds)
    if run.cache:
        run.cache.trim()
    return verdicts


@dataclass(frozen=True)
class _Run:
    claims: Sequence[Claim]
    cache: Cache | None
    jobs: int | None
    progress: Progress | None

    def each(
        self,
        kind: str,
        work: dict[int, partial[Iterator[Finding]]],
        seconds: float,
        *,
        is_last: bool = False,
        given: Sequence[Verdict] = (),
    ) -> dict[int, Outcome]:
        """Do some work on each of some claims. With `given`, it starts from those verdicts."""
        positions = list(work)

        def announce(index: int, outcome: Outcome) -> None:
            if not given and (is_last or _is_final(outcome)):
                limits.announce(f"{self.claims[positions[index]].id}: {_finding(outcome).verdict}")

        tasks = [
            partial(
                _remembered,
                self.cache,
                self.claims[k],
                kind,
                work[k],
                seconds,
                given[k].finding if given else None,
            )
            for k in positions
        ]
        done = run_all(tasks, seconds=seconds, jobs=self.jobs, progress=self.progress, each=announce)
        outcomes = dict(zip(positions, done, strict=True))
        stopped = [
            partial(_keep, self.cache, self.claims[k], kind, finding, seconds)
            for k, outcome in outcomes.items()
            if self.cache
            and (is_last or given)
            and isinstance(outcome.error, TimeLimit)
            and outcome.error.is_new
            if (finding := outcome.value or (given[k].finding if given else _NOTHING))
        ]
        run_all(stopped, seconds=DEFAULT_SECONDS, jobs=self.jobs)
        return outcomes


_NOTHING = Finding("undecided", "none", say(""))


def _remembered(
    cache: Cache | None,
    claim: Claim,
    kind: str,
    work: Callable[[], Iterator[Finding]],
    seconds: float,
    start: Finding | None,
) -> Iterator[Finding]:
    """Yield what the cache has, or do the work. A search that ran out of time is not repeated with less."""
    memory = Memory(cache, claim) if cache else None
    known = memory.recalled(kind, seconds) if memory else None
    if known and (start is None or start.verdict == known[0].verdict):
        yield known[0]
        if known[1]:
            raise TimeLimit.of(seconds, is_new=False)
        return
    finding = start
    for finding in work():
        yield finding
    if memory and finding:
        memory.keep(kind, finding, None)


def _keep(cache: Cache, claim: Claim, kind: str, finding: Finding, seconds: float) -> None:
    Memory(cache, claim).keep(kind, finding, seconds)


def _ever_better(claim: Claim) -> Iterator[Finding]:
    finding = None
    for finding in findings(claim):
        yield finding
    if finding and (short := with_short_witness(claim, finding)) is not finding:
        yield short


def _is_final(outcome: Outcome) -> bool:
    may_finish = isinstance(outcome.error, LimitError) and not isinstance(outcome.error, OutOfReach)
    return not may_finish or _finding(outcome).verdict in SETTLED


def _verdict(claim: Claim, outcome: Outcome) -> Verdict:
    is_cut_short = isinstance(outcome.error, BudgetSpent) and not _is_final(outcome)
    return Verdict(claim, _finding(outcome), outcome.seconds, is_cut_short)


def _finding(outcome: Outcome) -> Finding:
    finding: Finding = outcome.value or _NOTHING
    if outcome.error is None or finding.verdict in SETTLED:
        return finding
    cause = str(outcome.error).rstrip(".")
    return replace(finding, detail=joined([finding.detail, f"{cause[:1].upper()}{cause[1:]}."]))
