#!/usr/bin/env python3
"""Times whole runs of rxmatch beside ripgrep, and checks its memory. See docs/rxmatch.md."""

import argparse
import os
import random
import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TEXT_BYTES = 110_000_000
MEAN_TARGET = 1.5
ROW_TARGET = 0.8
PIPE_BYTES = 4_000_000_000
PIPE_TARGET_MB = 32
RARE_TARGET = 1.5
RARE_ONE_THREAD_TARGET = 1.0
PROJECT_TARGET = 1.2
HUGE_LINE_TARGET = 0.8
# What ripgrep needs in place of our flags, to do the same.
RIPGREP_FLAGS = {"-rn": ["-n", "--no-ignore", "--hidden"], "-pn": ["-n"]}


@dataclass(frozen=True)
class Row:
    name: str
    arguments: list[str]
    operand: str
    target: float = ROW_TARGET
    is_as_rg: bool = False


@dataclass(frozen=True)
class Setup:
    program: Path
    # A link to the program, named rg.
    link: Path
    ripgrep: str
    data: Path


def text_rows(language: str, name: str, word: str, common: str, others: list[str]) -> list[Row]:
    rows = {
        "literal": [name],
        "-n": ["-n", name],
        "-i": ["-i", name],
        "-w": ["-w", word],
        "-v": ["-v", common],
        "-o": ["-o", rf"{common}\w*"],
        "alternation": ["|".join([name, *others])],
        "no literal": [r"\w{5}\s+\w{5}\s+\w{5}\s+\w{5}"],
        "inner literal": [rf"\w+\s+{name.split()[1]}\s+\w+"],
        "-F -f, 5,000 words": ["-F", "-f", f"{language}.5000"],
        "Unicode class": [r"\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+"],
    }
    return [Row(f"{language} {row}", flags, f"{language}.txt") for row, flags in rows.items()]


ROWS = [
    *text_rows("en", "Sherlock Holmes", "that", "you", ["John Watson", "Irene Adler", "Moriarty"]),
    *text_rows("ru", "Шерлок Холмс", "это", "что", ["Джон Уотсон", "Ирен Адлер", "Мориарти"]),
    Row("-r literal", ["-rn", "unreachable_unchecked"], "tree"),
    Row("-r regex", ["-rn", r"fn \w+_mut\("], "tree"),
]
# These are outside the mean.
START_UP = Row("start-up", ["Holmes"], "tiny.txt", 1.0)
RARE_LITERALS = [
    Row(f"{language} rare literal{suffix}", [*flags, name], f"{language}.txt", target)
    for language, name in [("en", "Irene Adler"), ("ru", "Ирен Адлер")]
    for suffix, flags, target in [("", [], RARE_TARGET), (", -j1", ["-j1"], RARE_ONE_THREAD_TARGET)]
]
RARE_LITERALS_AS_RG = [
    Row(
        " ".join([f"rg, {language} rare literal, -j1", *flags]),
        ["-j1", *flags, name],
        f"{language}.txt",
        RARE_ONE_THREAD_TARGET,
        is_as_rg=True,
    )
    for language, name in [("en", "Irene Adler"), ("ru", "Ирен Адлер")]
    for flags in [[], ["--json"]]
]
EXTREMES = [
    Row("-F -f, 100,000 words", ["-F", "-f", "en.100000"], "en.txt"),
    Row("one 200 MB line", ["-c", r"Holmes\d"], "line.txt", HUGE_LINE_TARGET),
]


def project_rows(checkout: Path) -> list[Row]:
    rows = {
        "-p literal": ["-pn", "use after free"],
        "-p word": ["-pn", "-w", "overflow"],
        "-p regex": ["-pn", r"[a-z]+_mut\w*\("],
        "--files": ["--files"],
    }
    return [Row(name, flags, str(checkout), PROJECT_TARGET) for name, flags in rows.items()]


def project_rows_as_rg(checkout: Path) -> list[Row]:
    as_vs_code = ["--hidden", "--no-require-git", "-i", "-g", "!**/.git", "--follow", "--crlf"]
    rows = {
        "literal": ["-n", "use after free"],
        "literal --json": ["--json", "use after free"],
        "word": ["-nw", "overflow"],
        "word --json": ["--json", "-w", "overflow"],
        "regex": ["-n", r"[a-z]+_mut\w*\("],
        "common word --json": ["--json", "-w", "return"],
        "VS Code's flags": [*as_vs_code, "-F", "--json", "use after free"],
        "--files": ["--files"],
    }
    return [
        Row(f"rg, {name}", flags, str(checkout), PROJECT_TARGET, is_as_rg=True)
        for name, flags in rows.items()
    ]


def prepare(rebar: Path, data: Path) -> None:
    """Writes the inputs: shuffled subtitles, word lists, and this crate's dependencies."""
    data.mkdir(parents=True, exist_ok=True)
    chance = random.Random(1)
    for language in ["en", "ru"]:
        sample = (rebar / f"haystacks/opensubtitles/{language}-sampled.txt").read_bytes()
        lines = sample.splitlines(keepends=True)
        with open(data / f"{language}.txt", "wb") as text:
            while text.tell() < TEXT_BYTES:
                chance.shuffle(lines)
                text.write(b"".join(lines))
        words = sorted(set(re.findall(r"[^\W\d]{7,}", sample.decode())))
        listed = chance.sample(words, 5000)
        (data / f"{language}.5000").write_text("\n".join(listed) + "\n", encoding="utf-8")
        if language == "en":
            coined = [chance.choice(words)[:5] + chance.choice(words)[-5:] for _ in range(95_000)]
            (data / "en.100000").write_text("\n".join(listed + coined) + "\n", encoding="utf-8")
            (data / "tiny.txt").write_bytes(b"".join(lines[:20]) + b"Holmes\n")
            line = sample.replace(b"\n", b" ") * (200_000_000 // len(sample) + 1)
            (data / "line.txt").write_bytes(line + b"Holmes2\n")
    vendor = ["cargo", "vendor", "--locked", "--quiet", str(data / "tree")]
    subprocess.run(vendor, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    # ripgrep passes over binary files, which grep searches.
    for path in (data / "tree").rglob("*"):
        if path.is_file() and b"\0" in path.read_bytes():
            path.unlink()
    # ripgrep obeys .gitignore only in a repository.
    subprocess.run(["git", "init", "--quiet", "--template=", str(data / "tree")], check=True)


def seconds(command: list[str], data: Path, buffer: bytearray) -> float:
    """The time from starting `command` until it has ended and its output has been read."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=data, stdout=subprocess.PIPE, bufsize=0) as process:
        assert process.stdout is not None
        while os.readv(process.stdout.fileno(), [buffer]):
            pass
    return time.perf_counter() - start


def compare(row: Row, setup: Setup, runs: int) -> float:
    """Prints a row of the table and returns how many times faster rxmatch is."""
    data = setup.data
    ours = [str(setup.link if row.is_as_rg else setup.program), *row.arguments, row.operand]
    flags = [flag for word in row.arguments for flag in RIPGREP_FLAGS.get(word, [word])]
    theirs = [setup.ripgrep, "--no-config", *flags, row.operand]
    outputs = [
        subprocess.run(command, cwd=data, check=True, stdout=subprocess.PIPE).stdout
        for command in (ours, theirs)
    ]
    if "--json" in row.arguments:
        outputs = [re.sub(rb'"elapsed\w*":\{.*?\}', b"", output) for output in outputs]
    if (data / row.operand).is_dir():
        outputs = [b"\n".join(sorted(output.split(b"\n"))) for output in outputs]
    if outputs[0] != outputs[1]:
        sys.exit(f"{row.name}: the outputs differ")

    buffer = bytearray(1 << 20)
    pairs = [(seconds(ours, data, buffer), seconds(theirs, data, buffer)) for _ in range(runs)]
    our_time = statistics.median(pair[0] for pair in pairs)
    their_time = statistics.median(pair[1] for pair in pairs)
    ratio = their_time / our_time
    times = f"{our_time * 1e3:.1f} | {their_time * 1e3:.1f}"
    print(f"| {row.name} | {times} | {ratio:.2f} |", flush=True)
    return ratio


def pipe_peak_mb(program: Path, data: Path) -> float:
    """The most memory that rxmatch has held by the end of a long pipe of ordinary lines."""
    text = (data / "en.txt").read_bytes()
    command = [str(program), "-n", "-C2", r"\w+ Holmes"]
    # With /dev/null as its output, it would stop searching at the first match.
    with (
        subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as reader,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=reader.stdin) as process,
    ):
        assert process.stdin is not None
        for _ in range(PIPE_BYTES // len(text) + 1):
            process.stdin.write(text)
        status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rebar", type=Path, help="rebar's benchmarks folder, for its subtitles")
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/rxmatch")
    parser.add_argument("--ripgrep", default="rg")
    parser.add_argument("--checkout", type=Path, help="a git checkout for the rows on a project")
    parser.add_argument("--data", type=Path, default=ROOT / "target/grep-bench")
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--only", default="", help="a regex for the names of the rows to run")
    options = parser.parse_args()
    program, data = options.program.resolve(), options.data.resolve()
    if not (data / "tree").exists():
        prepare(options.rebar, data)
    link = data / "rg"
    link.unlink(missing_ok=True)
    link.symlink_to(program)
    setup = Setup(program, link, options.ripgrep, data)
    checkout = (options.checkout or data / "tree").resolve()

    def chosen(rows: list[Row]) -> list[Row]:
        return [row for row in rows if re.search(options.only, row.name)]

    print("| Row | rxmatch, ms | ripgrep, ms | Ratio |\n|---|--:|--:|--:|")
    ratios = {row.name: compare(row, setup, options.runs) for row in chosen(ROWS)}
    misses = [name for name, ratio in ratios.items() if ratio < ROW_TARGET]
    if ratios:
        mean = statistics.geometric_mean(ratios.values())
        print(f"| **geometric mean** | | | **{mean:.2f}** |")
        misses += ["geometric mean"] if mean < MEAN_TARGET else []
    for rows, runs in [
        (project_rows(checkout), options.runs),
        (project_rows_as_rg(checkout), options.runs),
        (RARE_LITERALS + RARE_LITERALS_AS_RG, 5 * options.runs),
        ([START_UP], 50 * options.runs),
        (EXTREMES, min(options.runs, 3)),
    ]:
        misses += [row.name for row in chosen(rows) if compare(row, setup, runs) < row.target]
    if re.search(options.only, "pipe"):
        peak = pipe_peak_mb(program, data)
        print(f"\nPeak memory on a 4 GB pipe: {peak:.1f} MB")
        misses += ["pipe"] if peak >= PIPE_TARGET_MB else []
    if misses:
        print("Short of the target:", ", ".join(misses))
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
