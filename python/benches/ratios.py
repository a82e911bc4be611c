"""Times engines against each other, and prints the ratios."""

import gc
import itertools
import statistics
import time
from collections.abc import Callable, Iterable, Mapping

#: Makes a fresh input, which is not timed, and gives the call that is.
Trial = Callable[[], Callable[[], object]]

#: No case counts for more than this in a mean.
CAP = 20

#: A trial is run this often, so that its tables are warm, unless it has taken `PATIENCE` seconds.
FEWEST_RUNS, PATIENCE = 3, 2


def best_times(trials: Mapping[str, Trial], seconds: float) -> dict[str, tuple[float, object]]:
    """The least time of each trial, and its result. They take turns, each for about `seconds`."""
    best: dict[str, tuple[float, object]] = {}
    spent = dict.fromkeys(trials, 0.0)
    gc.collect()
    for turn in itertools.count():
        allowed = max(seconds, PATIENCE) if turn < FEWEST_RUNS else seconds
        due = [name for name in trials if spent[name] < allowed]
        if not due:
            break
        for name in due:
            before = time.perf_counter()
            call = trials[name]()
            start = time.perf_counter()
            result = call()
            end = time.perf_counter()
            spent[name] += end - before
            if name not in best or end - start < best[name][0]:
                best[name] = end - start, result
    return best


def mean(ratios: Iterable[float]) -> float:
    return statistics.geometric_mean(min(ratio, CAP) for ratio in ratios)
