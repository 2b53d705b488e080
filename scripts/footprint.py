#!/usr/bin/env python3
"""Measures what each regex crate adds to a small program: stripped bytes and clean build time.

The program compiles a pattern and reads its groups. Each is built from nothing with
`cargo build --release`, after its sources have been fetched. Prints a Markdown table.
"""

import argparse
import json
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Each crate's line in the manifest, under the name `engine`.
DEPENDENCIES = {
    "rxmatch": f'package = "rxmatch", path = {json.dumps(str(ROOT))}, default-features = false',
    "regex": 'package = "regex", version = "1.13"',
    "regex-lite": 'package = "regex-lite", version = "0.1"',
}

MANIFEST = """\
[package]
name = "footprint"
edition = "2024"

[workspace]

[profile.release]
strip = true

[dependencies]
"""

WITH_ENGINE = """\
fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let regex = engine::Regex::new(&arguments[1]).unwrap();
    println!("{}", &regex.captures(&arguments[2]).unwrap()[1]);
}
"""

WITHOUT_ENGINE = """\
fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    println!("{}", &arguments[2][5..]);
}
"""


@dataclass
class Footprint:
    size: int
    seconds: float


def measure(dependency: str | None, builds: int) -> Footprint:
    """The size of the program, and the time of the fastest of its clean builds."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "src").mkdir()
        (folder / "src/main.rs").write_text(WITH_ENGINE if dependency else WITHOUT_ENGINE)
        line = f"engine = {{ {dependency} }}\n" if dependency else ""
        (folder / "Cargo.toml").write_text(MANIFEST + line)
        # The project's lock file pins the versions that the benchmarks use.
        shutil.copy(ROOT / "Cargo.lock", folder)
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=folder, check=True)

        times: list[float] = []
        for build in range(builds):
            target = folder / f"target-{build}"
            command = ["cargo", "build", "--quiet", "--release", "--offline", f"--target-dir={target}"]
            start = time.perf_counter()
            subprocess.run(command, cwd=folder, check=True)
            times.append(time.perf_counter() - start)

        program = folder / "target-0/release/footprint"
        output = subprocess.check_output([program, r"\d+-(\d+)", "2026-07"], text=True)
        if output != "07\n":
            raise SystemExit(f"with {dependency}, the program printed {output!r}")
        return Footprint(program.stat().st_size, min(times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--builds", type=int, default=1, help="clean builds of each program")
    builds: int = max(1, parser.parse_args().builds)

    bare = measure(None, 1).size
    footprints = {name: measure(line, builds) for name, line in DEPENDENCIES.items()}
    peer = footprints["regex"]
    print("| Crate | Bytes added | Of `regex`'s | Clean build | Of `regex`'s |")
    print("|---|--:|--:|--:|--:|")
    for name, it in footprints.items():
        size = f"{it.size - bare:,} | {(it.size - bare) / (peer.size - bare):.2f}x"
        print(f"| `{name}` | {size} | {it.seconds:.1f} s | {it.seconds / peer.seconds:.2f}x |")


if __name__ == "__main__":
    main()
