"""Hold symstab's verdicts on generated claims against a second reading of the manual.

`python benchmarks/second_reader.py CLAIMS [--seed S] [--first N] [--jobs J]` tests whichever symstab Python
imports. It prints each disagreement as a spec that runs, and ends with status 1 if there is one.
"""

import argparse
import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

# In front, because this script has the package's name.
sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "support"))
from second_reader.trial import Result, counts, run

BATCH = 50  # claims in one call of `check`


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("claims", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first claim")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--timeout", type=float, default=1, help="seconds that symstab has for one claim")
    options = parser.parse_args()

    started = time.perf_counter()
    numbers = range(options.first, options.first + options.claims)
    batches = [numbers[start : start + BATCH] for start in range(0, len(numbers), BATCH)]
    results: list[Result] = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for batch in pool.map(partial(run, options.seed, seconds=options.timeout), batches):
            results += batch
            for result in batch:
                if result.status == "objects":
                    print(result, flush=True)
    summarise(results)
    print(f"\nSeed {options.seed}, {time.perf_counter() - started:.0f} seconds.")
    return int(counts(results)["disagreements"] > 0)


def summarise(results: list[Result]) -> None:
    rows = {"all": counts(results)}
    for statement in sorted({result.statement for result in results}):
        rows[statement] = counts([result for result in results if result.statement == statement])
    print(f"{'statement':22}" + "".join(f"{name:>14}" for name in rows["all"]))
    for statement, row in rows.items():
        print(f"{statement:22}" + "".join(f"{number:14}" for number in row.values()))
    print("\nWhy the reader abstained:")
    reasons = Counter(result.reason for result in results if result.status == "abstains")
    for reason, number in reasons.most_common():
        print(f"{number:6}  {reason}")


if __name__ == "__main__":
    sys.exit(main())
