"""Prints the seconds that automata-lib takes to the minimal DFA of `[ab]*a[ab]{N}`, and its size."""

import sys
import time

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

pattern: str = "(a|b)*a" + "(a|b)" * int(sys.argv[1])
start: float = time.perf_counter()
dfa: DFA = DFA.from_nfa(NFA.from_regex(pattern, input_symbols={"a", "b"}), minify=True)
print(time.perf_counter() - start, len(dfa.states))
