#!/usr/bin/env python3
"""Draws one group of the benchmark's ratios as an SVG bar chart, on standard output.

    scripts/chart.py target/compare.tsv > docs/images/speed.svg
"""

import argparse
import csv
import math
import statistics
from pathlib import Path
from xml.sax.saxutils import escape

WIDTH, TOP, BOTTOM, RIGHT, ROW_HEIGHT = 760, 72, 14, 24, 17
CHARACTER_WIDTH = 6.6
FASTER, SLOWER, INK, FAINT, GRID = "#2a6fb0", "#c8552b", "#1f2328", "#59636e", "#dde1e6"


def read_ratios(path: Path, group: str, column: str) -> dict[str, float]:
    with path.open(newline="", encoding="utf-8") as file:
        cells = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        wanted = (it for it in cells if (it.get("group"), it.get("column")) == (group, column))
        return {cell["row"]: float(cell["value"]) for cell in wanted}


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(content)}</text>'


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 1 else 1 if ratio < 10 else 0}f}x"


def draw(ratios: dict[str, float], title: str) -> str:
    """Bars grow from 1x on a logarithmic axis, so that 2x and 0.5x are equally long."""
    left = 24 + CHARACTER_WIDTH * max(map(len, ratios))
    height = TOP + ROW_HEIGHT * len(ratios) + BOTTOM
    # The margins leave room for the figure at the end of the longest bars.
    low, high = min(1.0, *ratios.values()) / 2, max(1.0, *ratios.values()) * 2

    def x_of(ratio: float) -> float:
        return left + (WIDTH - RIGHT - left) * math.log(ratio / low) / math.log(high / low)

    mean = statistics.geometric_mean(ratios.values())
    median = statistics.median(ratios.values())
    summary = f"Geometric mean {times(mean)}, median {times(median)}, over {len(ratios)} rows."
    root = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}"'
        f' role="img" font-family="sans-serif" font-size="12" fill="{INK}">'
    )
    parts = [
        root,
        f"<title>{escape(title)}. {summary}</title>",
        f'<rect width="{WIDTH}" height="{height}" rx="6" fill="#fff"/>',
        text(16, 24, title, 'font-size="15" font-weight="bold"'),
        text(16, 42, f"{summary} Logarithmic scale; right of 1x is better.", f'fill="{FAINT}"'),
    ]
    ticks = (step * 10.0**power for power in range(-3, 5) for step in (1, 3))
    for tick in (tick for tick in ticks if low <= tick <= high):
        x, colour = x_of(tick), FAINT if tick == 1 else GRID
        parts.append(f'<path d="M{x:.1f} {TOP - 4}V{height - BOTTOM}" stroke="{colour}"/>')
        parts.append(text(x, TOP - 9, f"{tick:g}x", f'text-anchor="middle" fill="{FAINT}"'))
    for index, (name, ratio) in enumerate(sorted(ratios.items(), key=lambda row: -row[1])):
        y = TOP + ROW_HEIGHT * index
        start, end = sorted([x_of(1), x_of(ratio)])
        colour = FASTER if ratio >= 1 else SLOWER
        parts += [
            text(left - 8, y + 12, name, 'text-anchor="end"'),
            f'<rect x="{start:.1f}" y="{y + 2}" width="{end - start:.1f}" height="12" fill="{colour}"/>',
            text(end + 5, y + 12, times(ratio)),
        ]
    return "\n".join([*parts, "</svg>"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("tsv", type=Path, help="the file that `cargo bench` wrote")
    parser.add_argument("--group", default="rebar-search")
    parser.add_argument("--column", default="vs regex")
    parser.add_argument("--title", default="Search speed on rebar's rows, as a multiple of regex's")
    arguments = parser.parse_args()
    try:
        ratios = read_ratios(arguments.tsv, arguments.group, arguments.column)
    except (OSError, ValueError) as error:
        parser.error(f"cannot read {arguments.tsv}: {error}")
    if not ratios:
        parser.error(f"{arguments.tsv} has no {arguments.column!r} in group {arguments.group!r}")
    print(draw(ratios, arguments.title))


if __name__ == "__main__":
    main()
