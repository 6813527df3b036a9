"""Times one peer: `measure.py TOPIC FUNCTION ARGUMENT...`.

`TOPIC.FUNCTION(*ARGUMENTS)` sets the work up and returns a closure. This prints the closure's median
time and the peak memory in MB, and on the next line its result if that is a number or a string.
"""

import importlib
import numbers
import os
import resource
import statistics
import sys
import time


def median(work):
    """The same rule as `median` in `src/measure.rs`."""
    clock = time.process_time if "EPURE_CPU_TIME" in os.environ else time.perf_counter
    times = []
    while len(times) < 31 and sum(times) <= (20.0 if len(times) < 3 else 1.0):
        result = None
        start = clock()
        result = work()
        times.append(clock() - start)
    return statistics.median(times), result


if __name__ == "__main__":
    topic, function, *arguments = sys.argv[1:]
    seconds, result = median(getattr(importlib.import_module(topic), function)(*arguments))
    print(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024e-6)
    print(result if isinstance(result, (numbers.Number, str)) else "")
