#!/usr/bin/env python3
"""Counts the aarch64 instructions that rxmatch and regex take for ordinary searches, under qemu.

    benches/cross/count.py PROGRAM TEXT

PROGRAM is `marked`, built for aarch64. These are counts, not times.
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

PATTERNS = [
    r"Sherlock",
    r"(?i)sherlock",
    r"Holmes|Watson|Adler|Lestrade|Moriarty",
    r"(?i)error|warning|fatal",
    r"\d{4}-\d\d-\d\d",
    r"[<>&]",
    r"[\w.+-]+@[\w-]+\.\w+",
    r"https?://\S+",
    r'"[^"]*"',
    r"[A-Z][a-z]+ [A-Z][a-z]+",
    r"[a-z]+ing\b",
    r"\w+",
]
TEXT_LEN = 64 << 10
QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-singlestep", "-d", "nochain,exec"]

# The log has a line for each instruction, which ends with the name of its function.
COUNT = '/ mark$/ { if (count) print count; count = 0; next } { count++ }'


def instructions(program: str, pattern: str, text: str) -> tuple[int, int]:
    """Those of rxmatch, and those of regex."""
    with subprocess.Popen([*QEMU, program, pattern, text], stderr=subprocess.PIPE) as qemu:
        counts = subprocess.check_output(["awk", COUNT], stdin=qemu.stderr).split()
    if qemu.returncode != 0:
        sys.exit(f"{program} failed on {pattern}")
    _, ours, _, theirs = map(int, counts)
    return ours, theirs


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print("| Pattern | rxmatch | `regex` | Ratio |\n|---|--:|--:|--:|")
    ratios = []
    with tempfile.NamedTemporaryFile() as text:
        Path(text.name).write_bytes(Path(sys.argv[2]).read_bytes()[:TEXT_LEN])
        for pattern in PATTERNS:
            ours, theirs = instructions(sys.argv[1], pattern, text.name)
            ratios.append(theirs / ours)
            cell = pattern.replace("|", r"\|")
            print(f"| `{cell}` | {ours:,} | {theirs:,} | {ratios[-1]:.2f}x |", flush=True)
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}x, worst {min(ratios):.2f}x")


if __name__ == "__main__":
    main()
