#!/usr/bin/env python3
"""Measures what each regex crate adds to a small program, and prints a Markdown table.

The program compiles a pattern and reads its groups. It is built from nothing and stripped. The full
engines get cargo's release settings, and the small ones are built for size: opt-level z, LTO, one
codegen unit and panic = abort.
"""

import argparse
import gzip
import json
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# What `--check` allows: bytes for `lite` built for size, and a share of `regex`'s for the library.
MOST_LITE_BYTES = 250_000
MOST_SHARE_OF_REGEX = 0.6

MANIFEST = """\
[package]
name = "footprint"
edition = "2024"

[workspace]

[profile.release]
strip = true

[profile.small]
inherits = "release"
opt-level = "z"
lto = true
codegen-units = 1
panic = "abort"

[dependencies]
"""

# In wasm there are no arguments and no output, so `black_box` keeps the work.
PROGRAM = """\
use std::hint::black_box;

fn main() {
    let arguments: Vec<String> = black_box(std::env::args().collect());
    println!("{}", black_box(GROUP));
}
"""


@dataclass(frozen=True)
class Crate:
    name: str
    dependency: str
    """Its entry in the manifest, under the name `engine`."""
    module: str = "engine"


@dataclass(frozen=True)
class Build:
    profile: str
    wasm_cargo: str | None = None
    """For a build to wasm, a cargo that can build the standard library."""


@dataclass(frozen=True)
class Footprint:
    size: int
    gzipped: int
    seconds: float


OURS = f'package = "rxmatch", path = {json.dumps(str(ROOT))}, default-features = false'
RXMATCH = Crate("`rxmatch`", OURS)
LITE = Crate("`rxmatch::lite`", OURS, "engine::lite")
REGEX = Crate("`regex`", 'package = "regex", version = "1.13"')
REGEX_LITE = Crate("`regex-lite`", 'package = "regex-lite", version = "0.1"')


def measure(crate: Crate | None, build: Build, folder: Path) -> Footprint:
    """Builds the program in `folder`, which may hold what an earlier build has left."""
    group, dependency = "&arguments[2][5..]", ""
    if crate:
        regex = f"{crate.module}::Regex::new(&arguments[1]).unwrap()"
        group = f"&{regex}.captures(&arguments[2]).unwrap()[1]"
        dependency = f"engine = {{ {crate.dependency} }}\n"
    (folder / "src").mkdir(exist_ok=True)
    (folder / "src/main.rs").write_text(PROGRAM.replace("GROUP", group))
    (folder / "Cargo.toml").write_text(MANIFEST + dependency)
    # The project's lock file pins the versions that the benchmarks use.
    shutil.copy(ROOT / "Cargo.lock", folder)
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=folder, check=True)

    command = [build.wasm_cargo or "cargo", "build", "--quiet", f"--profile={build.profile}"]
    command += ["--target-dir=target"]
    program = folder / f"target/{build.profile}/footprint"
    if build.wasm_cargo:
        command += ["--target=wasm32-unknown-unknown", "-Zbuild-std=std,panic_abort"]
        program = folder / f"target/wasm32-unknown-unknown/{build.profile}/footprint.wasm"
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True)
    seconds = time.perf_counter() - start

    if not build.wasm_cargo:
        output = subprocess.check_output([program, r"\d+-(\d+)", "2026-07"], text=True)
        if output != "07\n":
            raise SystemExit(f"with {crate}, the program printed {output!r}")
    content = program.read_bytes()
    return Footprint(len(content), len(gzip.compress(content)), seconds)


def added(crates: list[Crate], build: Build) -> list[Footprint]:
    """What each crate adds to the program that has none."""
    with tempfile.TemporaryDirectory() as folder:
        bare, *others = (measure(crate, build, Path(folder)) for crate in [None, *crates])
    return [Footprint(it.size - bare.size, it.gzipped - bare.gzipped, it.seconds) for it in others]


def print_rows(title: str, crates: list[Crate], build: Build) -> list[Footprint]:
    footprints = added(crates, build)
    for crate, it in zip(crates, footprints, strict=True):
        print(f"| {title} | {crate.name} | {it.size:,} | {it.gzipped:,} |", flush=True)
    return footprints


def print_times(builds: int) -> None:
    print("| Crate | Clean release build |\n|---|--:|")
    for crate in [RXMATCH, REGEX, REGEX_LITE]:
        seconds = min(added([crate], Build("release"))[0].seconds for _ in range(builds))
        print(f"| {crate.name} | {seconds:.1f} s |")


def print_sizes(must_fit: bool) -> None:
    lite, _ = print_rows("for size", [LITE, REGEX_LITE], Build("small"))
    ours, theirs = print_rows("release", [RXMATCH, REGEX], Build("release"))
    share = ours.size / theirs.size
    print(f"\nThe library adds {share:.3f} of the bytes that `regex` does.")
    if must_fit and lite.size > MOST_LITE_BYTES:
        raise SystemExit(f"lite may add at most {MOST_LITE_BYTES:,} bytes")
    if must_fit and share > MOST_SHARE_OF_REGEX:
        raise SystemExit(f"the library may add at most {MOST_SHARE_OF_REGEX} of them")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="fail if rxmatch or lite is too large")
    mode.add_argument("--builds", type=int, help="time this many clean builds, and keep the best")
    mode.add_argument("--wasm", metavar="CARGO", help="build for wasm, by a cargo with -Zbuild-std")
    options = parser.parse_args()
    if options.builds is not None:
        print_times(max(1, options.builds))
        return
    print("| Build | Crate | Bytes added | Gzipped |\n|---|---|--:|--:|")
    if options.wasm:
        cargo = shutil.which(options.wasm) or parser.error(f"cannot run {options.wasm}")
        build = Build("small", str(Path(cargo).absolute()))
        print_rows("wasm, for size", [LITE, REGEX_LITE], build)
    else:
        print_sizes(options.check)


if __name__ == "__main__":
    main()
