"""Times engines against each other, and prints the ratios."""

import gc
import statistics
import time
from collections.abc import Callable, Iterable, Mapping

#: Makes a fresh input, which is not timed, and gives the call that is.
Trial = Callable[[], Callable[[], object]]

#: No case counts for more than this in a mean.
CAP = 20


def best_times(trials: Mapping[str, Trial], seconds: float) -> dict[str, tuple[float, object]]:
    """The least time of each trial, and its result. They take turns, each for about `seconds`."""
    best: dict[str, tuple[float, object]] = {}
    spent = dict.fromkeys(trials, 0.0)
    gc.collect()
    while due := [name for name in trials if spent[name] < seconds]:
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
