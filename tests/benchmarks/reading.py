"""Reading takes time and memory in proportion to the file, and a file past the limits is refused quickly.

.venv/bin/python tests/benchmarks/reading.py growth [NAME...]
.venv/bin/python tests/benchmarks/reading.py limits [NAME...]    (Linux: each file gets a process of at most 1 GB)
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

from large_files import GROWING, LARGE_AND_PAST, SMALL_BUT_PAST, as_bytes, sheet
from taut.formats import load

TUBES = 10_000
MOST_RATIO = 15
MOST_SECONDS = 5
MOST_BYTES = 10**9


def measure(name, tubes, repeats):
    data, seconds = as_bytes(GROWING[name](sheet(tubes))), []
    for _ in range(repeats):
        began = time.process_time()
        loaded = load(data, name)
        seconds.append(time.process_time() - began)
    assert len(loaded.structure.edges) == len(sheet(tubes).edges)
    tracemalloc.start()
    load(data, name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return len(data), min(seconds), peak


def growth(names):
    print(f"{10 * TUBES:,} tubes, and the ratios to {TUBES:,} tubes (at most {MOST_RATIO})")
    for name in names or GROWING:
        small, large = measure(name, TUBES, 5), measure(name, 10 * TUBES, 2)
        size, seconds, peak = (b / a for a, b in zip(small, large, strict=True))
        figures = f"{large[0] / 1e6:5.1f} MB file{large[1]:6.2f} s{large[2] / 1e6:5.0f} MB"
        print(f"{name:12}{figures}   file ×{size:.1f}  time ×{seconds:.1f}  memory ×{peak:.1f}", flush=True)
        yield max(seconds, peak) <= MOST_RATIO


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))


def limits(names):
    trials = SMALL_BUT_PAST | LARGE_AND_PAST
    for name in names or trials:
        words, make = trials[name]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, name).write_bytes(as_bytes(make()))
            before = os.times()
            command = [sys.executable, "-m", "taut", "convert", name]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=cap_memory)
            seconds = sum(os.times()[2:4]) - sum(before[2:4])
        good = done.returncode == 2 and words in done.stderr and seconds <= MOST_SECONDS
        print(f"{'ok  ' if good else 'FAIL'}{seconds:5.1f} s  {name:16}{done.stderr.strip()[-110:]}", flush=True)
        yield good


if __name__ == "__main__":
    sys.exit(not all(list({"growth": growth, "limits": limits}[sys.argv[1]](sys.argv[2:]))))
