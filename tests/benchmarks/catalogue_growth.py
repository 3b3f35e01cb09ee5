"""Generating a shape takes time in proportion to its tubes.

.venv/bin/python tests/benchmarks/catalogue_growth.py
"""

import sys
import time

import taut

PAIRS = [("geodesic-16v", "geodesic-51v"), ("grid-64x64", "grid-201x201"), ("octet-truss-32x32", "octet-truss-101x101")]
MOST_RATIO = 15


def measure(name):
    seconds = []
    for _ in range(3):
        began = time.process_time()
        tubes = len(taut.example(name).edges)
        seconds.append(time.process_time() - began)
    print(f"{name:22}{tubes:8,} tubes{min(seconds):7.2f} s")
    return min(seconds)


def main():
    ratios = []
    for small, large in PAIRS:
        base = measure(small)
        ratios.append(measure(large) / base)
        print(f"  ten times the tubes take {ratios[-1]:.1f} times as long (at most {MOST_RATIO})")
    return int(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
