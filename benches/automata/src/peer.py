"""Prints the seconds that automata-lib takes to the minimal DFA of `[ab]*a[ab]{N}`, and its size."""

import sys
import time
from importlib import import_module

# These are imported by name, so that the script can be checked where they are not installed.
DFA, NFA = import_module("automata.fa.dfa").DFA, import_module("automata.fa.nfa").NFA

pattern: str = "(a|b)*a" + "(a|b)" * int(sys.argv[1])
start: float = time.perf_counter()
dfa = DFA.from_nfa(NFA.from_regex(pattern, input_symbols={"a", "b"}), minify=True)
print(time.perf_counter() - start, len(dfa.states))
