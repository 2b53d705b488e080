#!/usr/bin/env python3
"""Compares the width of `rxfa regex` with that of four peers. See docs/automata.md.

A suite is a folder of DFAs in JSON, with each one's best peer width in best-peer-width.tsv.
`generate` writes a seeded suite, and `measure` runs rxfa on a suite. Needs Python 3.11 or later.
"""

import argparse
import json
import math
import random
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypedDict

RXFA = Path(__file__).resolve().parents[2] / "target/release/rxfa"
PEER_WIDTHS = "best-peer-width.tsv"
PEER_SECONDS = 3
MEAN_TARGET = 0.8
ROW_TARGET = 1.25
SECONDS_TARGET = 2.0
WORDS = [
    *("and", "as", "break", "case", "catch", "class", "const", "do", "else"),
    *("enum", "fn", "for", "if", "in", "int", "let", "loop", "match", "mod"),
]

# This and the peers are imported by name, since they have no types to check.
pattern_parser = import_module("re._parser")


class Dfa(TypedDict):
    states: list[str]
    alphabet: list[str]
    start: str
    accept: list[str]
    transitions: dict[str, dict[str, str]]


def rxfa(*arguments: str, stdin: str = "") -> str:
    """Its warnings are dropped: the narrowest pattern is often an ambiguous one."""
    command = [str(RXFA), *arguments]
    result = subprocess.run(command, input=stdin, text=True, capture_output=True, check=False)
    if result.returncode != 0:
        sys.exit(f"rxfa {' '.join(arguments)}: {result.stdout}{result.stderr}")
    return result.stdout


def width(pattern: str) -> int:
    """The symbol occurrences once `pattern` uses only union, concatenation, `*` and `?`."""

    def total(items: Any) -> int:
        return sum(one(str(kind), value) for kind, value in items)

    def one(kind: str, value: Any) -> int:
        match kind:
            case "LITERAL":
                return 1
            case "RANGE":
                return int(value[1] - value[0] + 1)
            case "CATEGORY" if str(value) == "CATEGORY_DIGIT":
                return 10
            case "IN":
                return total(value)
            case "SUBPATTERN":
                return total(value[3])
            case "BRANCH":
                return sum(map(total, value[1]))
            case "MAX_REPEAT":
                least, most, body = value
                return int(least + 1 if most == pattern_parser.MAXREPEAT else most) * total(body)
        raise ValueError(f"{kind} has no width")

    # An empty group keeps Python's parser from factoring an alternation.
    return total(pattern_parser.parse(pattern.replace("|", "|()")))


def peer_methods(dfa: Dfa) -> Iterator[Callable[[], int]]:
    greenery, rxelems = import_module("greenery"), import_module("greenery.rxelems")
    lib_dfa, lib_gnfa = import_module("automata.fa.dfa"), import_module("automata.fa.gnfa")
    conversions, fa = import_module("FAdo.conversions"), import_module("FAdo.fa")
    formlang = import_module("pyformlang.finite_automaton")

    states, symbols, rows = dfa["states"], dfa["alphabet"], dfa["transitions"]
    moves = [(state, *move) for state, row in rows.items() for move in row.items()]

    def by_greenery() -> int:
        others = ~greenery.Charclass("".join(symbols))
        classes = {symbol: greenery.Charclass(symbol) for symbol in symbols}
        table: dict[object, dict[object, object]] = {
            state: dict.fromkeys([others, *classes.values()], -1) for state in [*states, -1]
        }
        for state, symbol, target in moves:
            table[state][classes[symbol]] = target
        machine = greenery.Fsm(
            alphabet=table[-1], states=table, initial=dfa["start"], finals=dfa["accept"], map=table
        )
        return width(str(rxelems.from_fsm(machine.reduce())))

    def by_automata_lib() -> int:
        machine = lib_dfa.DFA(
            states=set(states),
            input_symbols=set(symbols),
            transitions=rows,
            initial_state=dfa["start"],
            final_states=set(dfa["accept"]),
        )
        return width(lib_gnfa.GNFA.from_dfa(machine).to_regex())

    def by_fado(convert: Callable[[Any], Any]) -> int:
        machine = fa.DFA()
        index = {state: machine.addState(state) for state in states}
        machine.setInitial(index[dfa["start"]])
        machine.setFinal([index[state] for state in dfa["accept"]])
        for state, symbol, target in moves:
            machine.addTransition(index[state], symbol, index[target])
        return int(convert(machine.trim()).reduced().alphabeticLength())

    def by_pyformlang() -> int:
        machine = formlang.DeterministicFiniteAutomaton(
            start_state=dfa["start"], final_states=set(dfa["accept"])
        )
        machine.add_transitions(moves)
        return sum(map(str(machine.to_regex()).count, symbols))

    yield from (by_greenery, by_automata_lib, by_pyformlang)
    for name in ("SE", "CG", "CG_nn", "DynamicCycleHeuristic"):
        yield partial(by_fado, getattr(conversions, f"FA2regexp{name}"))


def best_peer_width(dfa: Dfa) -> int:
    """A method that fails, or takes over PEER_SECONDS, does not count."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, give_up)
    widths = []
    for method in peer_methods(dfa):
        signal.alarm(PEER_SECONDS)
        try:
            widths.append(method())
        except Exception as error:  # noqa: BLE001 (a peer may fail in any way)
            print(f"  a peer failed: {error!r}", file=sys.stderr)
        signal.alarm(0)
    return min(widths)


def machines(rng: random.Random) -> Iterator[tuple[str, str]]:
    """Each machine's name and its minimal DFA in JSON."""

    def of_function(
        count: int, symbols: str, move: Callable[[int, int], int], accept: list[int]
    ) -> str:
        rows = {q: {c: move(q, i) for i, c in enumerate(symbols)} for q in range(count)}
        parts = {"states": [*rows], "alphabet": [*symbols], "start": 0, "accept": accept}
        return rxfa("min", "@-", "-f", "json", stdin=json.dumps(parts | {"transitions": rows}))

    def of_pattern(pattern: str, symbols: str, command: str = "min") -> str:
        return rxfa(command, pattern, "--alphabet", symbols, "-f", "json")

    def remainder(base: int, divisor: int, state: int, digit: int) -> int:
        return (base * state + digit) % divisor

    def counts(zeros: int, ones: int, state: int, bit: int) -> int:
        if bit:
            return (state + zeros) % (zeros * ones)
        return state - state % zeros + (state + 1) % zeros

    def anywhere(count: int, _state: int, _symbol: int) -> int:
        return rng.randrange(count)

    def word(symbols: str, length: int) -> str:
        return "".join(rng.choices(symbols, k=length))

    def expression(depth: int) -> str:
        if depth == 0:
            return word("abc", rng.randint(1, 2))
        shape = rng.choice(["{}{}", "{}{}", "({}|{})", "({})*{}", "{}({})?"])
        return shape.format(expression(depth - 1), expression(depth - 1))

    for base, divisor in [(2, 6), (2, 9), (2, 10), (2, 13), (3, 4), (3, 5), (3, 7), (10, 4), (10, 6)]:
        rest = rng.randrange(divisor)
        move = partial(remainder, base, divisor)
        yield f"remainder_{base}_{divisor}", of_function(divisor, "0123456789"[:base], move, [rest])
    for zeros, ones in [(2, 2), (2, 3), (3, 3), (2, 4)]:
        move = partial(counts, zeros, ones)
        accept = [rng.randrange(zeros * ones)]
        yield f"counts_{zeros}_{ones}", of_function(zeros * ones, "01", move, accept)
    for symbols, length in [("01", 3), ("01", 4), ("01", 5), ("01", 7), ("abc", 3), ("abc", 5)]:
        for name, command in [("contains", "min"), ("avoids", "complement")]:
            part = word(symbols, length)
            yield f"{name}_{part}", of_pattern(f".*{part}.*", symbols, command)
    for symbols, place in [("01", 4), ("abc", 2), ("abc", 3)]:
        pattern = f".*{rng.choice(symbols)}.{{{place - 1}}}"
        yield f"from-end_{symbols}_{place}", of_pattern(pattern, symbols)
    for count in (4, 6, 9, 12):
        words = rng.sample(WORDS, count)
        yield f"keywords_{count}", of_pattern("|".join(words), "".join(sorted({*"".join(words)})))
    for index in range(10):
        yield f"pattern_{index}", of_pattern(expression(3), "abc")
    shapes = [("01", count) for count in (4, 5, 6, 7, 8, 9, 10, 12, 14, 16)]
    for index, (symbols, count) in enumerate(2 * (shapes + [("abc", 4), ("abc", 6), ("abc", 8)])):
        while True:
            accept = rng.sample(range(count), rng.randint(1, count - 1))
            text = of_function(count, symbols, partial(anywhere, count), accept)
            if len(json.loads(text)["states"]) == count:
                break
        yield f"random_{count}_{index}", text


def generate(suite: Path, seed: int) -> None:
    suite.mkdir(parents=True)
    with open(suite / PEER_WIDTHS, "w") as table:
        for name, text in machines(random.Random(seed)):
            (suite / f"{name}.json").write_text(text)
            print(name, best_peer_width(json.loads(text)), sep="\t", file=table, flush=True)


def measure(suite: Path) -> bool:
    """Prints a row for each machine and for each family. Returns whether the targets are met."""
    families: dict[str, list[tuple[float, float]]] = {}
    for line in (suite / PEER_WIDTHS).read_text().splitlines():
        name, peer = line.split("\t")
        operand = f"@{suite / name}.json"
        start = time.perf_counter()
        pattern = rxfa("regex", operand).removesuffix("\n")
        seconds = time.perf_counter() - start
        rxfa("equiv", operand, pattern)
        ours = width(pattern)
        families.setdefault(name.split("_")[0], []).append((ours / int(peer), seconds))
        print(f"{name:<20}{ours:>6}{peer:>7}{ours / int(peer):>7.2f}{seconds:>7.2f} s")
    families["all"] = [row for rows in families.values() for row in rows]
    print(f"\n{'family':<12}{'DFAs':>5}{'mean':>7}{'worst':>7}{'slowest':>9}")
    mean = worst = slowest = math.inf
    for family, rows in families.items():
        ratios, times = zip(*rows)
        mean, worst, slowest = statistics.geometric_mean(ratios), max(ratios), max(times)
        print(f"{family:<12}{len(rows):>5}{mean:>7.2f}{worst:>7.2f}{slowest:>7.2f} s")
    return mean <= MEAN_TARGET and worst <= ROW_TARGET and slowest <= SECONDS_TARGET


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["generate", "measure"])
    parser.add_argument("suite", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.action == "generate":
        generate(arguments.suite, arguments.seed)
    elif not measure(arguments.suite):
        sys.exit("a target is missed")


if __name__ == "__main__":
    main()
