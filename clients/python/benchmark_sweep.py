"""Times a study with a Python function at the paper's 60 antennas, and measures its memory. It needs Linux.

Run it on an idle machine; it exits with 1 if it misses a target. An argument sets the number of drops.
"""

import csv
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import fddas

DROPS = 300
TARGET_MILLISECONDS = 15.0

# The runtime sizes its heap as it goes, so equal needs do not give equal peaks.
ALLOWED_GROWTH = 1.2


def measure(drops: int) -> dict[str, float]:
    """One study on one thread, so that its parts add up."""
    in_function = 0.0

    def strongest(scenario: fddas.Scenario) -> object:
        nonlocal in_function
        start = time.perf_counter()
        gains = np.abs([user.channel for user in [*scenario.downlink.users, *scenario.uplink.users]])
        active = np.unique(np.argsort(-gains)[:, :6])
        in_function += time.perf_counter() - start
        return active

    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        fddas.sweep(out=folder, own={"strongest": strongest}, drops=drops, threads=1, progress=False)
        seconds = time.perf_counter() - start
        with (Path(folder) / "progress" / "timings.csv").open() as timings:
            in_rows = sum(float(row["seconds"]) for row in csv.DictReader(timings))
    return {
        "seconds": seconds,
        "function": in_function,
        "solve": in_rows,
        "python_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "program_mb": resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024,
    }


def measure_apart(drops: int) -> dict[str, float]:
    """A peak of memory cannot be reset, so each study has a process of its own."""
    printed = subprocess.run([sys.executable, __file__, "--one", str(drops)], stdout=subprocess.PIPE, check=True).stdout
    figures: dict[str, float] = json.loads(printed)
    return figures


def main(drops: int) -> int:
    print("For each row, in ms. The extra is all else: start-up, drawing, passing, saving, tables and plots.")
    print("drops   total  function  read, solve and check   extra   Python MB  program MB")
    extras = []
    runs = {count: measure_apart(count) for count in (drops, 10 * drops)}
    for count, run in runs.items():
        total, function, solve = (1000 * run[part] / count for part in ("seconds", "function", "solve"))
        extras.append(total - function - solve)
        print(f"{count:5} {total:7.2f} {function:9.2f} {solve:22.2f} {extras[-1]:7.2f}"
              f" {run['python_mb']:11.0f} {run['program_mb']:11.0f}")
    growth = max(runs[10 * drops][peak] / runs[drops][peak] for peak in ("python_mb", "program_mb"))
    print(f"With ten times the drops, the peak of memory is {growth:.2f} times as high.")
    return 0 if max(extras) < TARGET_MILLISECONDS and growth < ALLOWED_GROWTH else 1


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(measure(int(sys.argv[2]))))
    else:
        sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else DROPS))
