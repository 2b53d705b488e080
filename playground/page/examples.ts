// What the page opens with, and what is one click away.

import { BLANK } from "./state";
import type { State, View, Views } from "./state";

export type Example<V extends View> = [name: string, fields: Partial<Views[V]>];

const THIRDS = `         0   1
-> * r0  r0  r1
     r1  r2  r0
     r2  r1  r2
`;

const CONTAINS = `       0   1        ε
-> q1  q1  {q1,q2}  -
   q2  q3  -        q3
   q3  -   q4       -
 * q4  q4  q4       -
`;

const PARITY = `         0   1
-> * ee  oe  eo
     oe  ee  oo
     eo  oo  ee
     oo  eo  oe
`;

const TURNSTILE = `start: locked
accept: locked
locked -coin-> open
locked -push-> locked
open -coin-> open
open -push-> locked
`;

const ENDS_IN_ABB: Example<"see"> = ["Ends in abb", { source: "(a|b)*abb", word: "ababb" }];

export const MACHINES: Example<"see">[] = [
  ENDS_IN_ABB,
  ["Multiples of 3", { source: THIRDS, syntax: "machine", stage: "run", word: "1001" }],
  ["Even 0s and 1s", { source: PARITY, syntax: "machine", stage: "run", word: "0110" }],
  ["Contains 101 or 11", { source: CONTAINS, syntax: "machine", stage: "run", word: "010110" }],
  ["Third from the end", { source: "Σ*1ΣΣ", syntax: "textbook", alphabet: "01", word: "00101" }],
  ["Turnstile", { source: TURNSTILE, syntax: "machine", stage: "run", word: "push coin push" }],
  [
    "Grammar",
    { source: "S -> aS | bA\nA -> bA | ε\n", syntax: "machine", stage: "nfa", word: "aabb" },
  ],
  ["Number", { source: String.raw`-?[0-9]+(\.[0-9]+)?`, word: "-3.14" }],
  ["Blow-up", { source: "[ab]*a[ab]{20}", stage: "lazy", word: "bbbbabbbbbbbbbbbbbbbbbbbbbbb" }],
];

const DATES: Example<"match"> = [
  "Dates",
  {
    pattern: String.raw`(?<year>\d{4})-(?<month>\d{2})-(?<day>\d{2})`,
    text: "The course begins on 2027-01-11.\nThe first exercise is due by 2027-02-01, and the exam is on 2027-05-24.\nRoom 2027-B is not a date.",
    replaces: true,
    replacement: "$day/$month/$year",
  },
];

export const PATTERNS: Example<"match">[] = [
  DATES,
  [
    "Log lines",
    {
      pattern: String.raw`^(?<time>\S+) (?<level>warn|error) (.*)$`,
      flags: "im",
      text: "09:14:02 INFO started\n09:14:07 ERROR disk full on /var\n09:15:40 WARN slow reply",
    },
  ],
  [
    "Look-around",
    { pattern: String.raw`(?<=\$)\d+(?![.\d])`, text: "milk $1.50, tea $3, cake $12" },
  ],
  [
    "Doubled words",
    {
      pattern: String.raw`\b(\w+) \1\b`,
      syntax: "perl",
      text: "It is is easy to miss the the slip.",
    },
  ],
  ["Textbook", { pattern: "(0 ∪ 1)*11", syntax: "textbook", text: "0110 1010 0011" }],
];

const DECIMALS: Example<"compare"> = [
  "Two kinds of decimal",
  { a: String.raw`[0-9]+\.[0-9]*`, b: String.raw`[0-9]*\.[0-9]+`, word: "3." },
];

export const PAIRS: Example<"compare">[] = [
  DECIMALS,
  ["Two ways to say anything", { a: "(a|b)*", b: "(a*b*)*", word: "abba" }],
  ["A table and a pattern", { a: THIRDS, aSyntax: "machine", b: "(0|1(01*0)*1)*", word: "110" }],
  ["Digits of every script", { a: "[0-9]+", b: String.raw`\d+`, word: "42" }],
];

export const OPENING: State = {
  view: "see",
  match: { ...BLANK.match, ...DATES[1] },
  see: { ...BLANK.see, ...ENDS_IN_ABB[1] },
  compare: { ...BLANK.compare, ...DECIMALS[1] },
  exercise: BLANK.exercise,
};
