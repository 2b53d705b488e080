// All that is on screen, and its form as a link. A link has only the view that it is for.

import type { Labels, Machine, PatternSyntax, Rules, Stage, Syntax } from "./protocol";

export interface MatchState {
  pattern: string;
  syntax: PatternSyntax;
  flags: string;
  text: string;
  replaces: boolean;
  replacement: string;
}

export interface SeeState {
  source: string;
  syntax: Syntax;
  alphabet: string;
  labels: Labels;
  stage: Stage;
  /** Counted from 1. With 0, it is the last. */
  step: number;
  rules: Rules;
  dead: boolean;
  word: string;
  machine: Machine;
}

export interface CompareState {
  a: string;
  aSyntax: Syntax;
  b: string;
  bSyntax: Syntax;
  alphabet: string;
  labels: Labels;
  word: string;
}

export interface ExerciseState {
  task: string;
  key: string;
  keySyntax: Syntax;
  answer: string;
  syntax: Syntax;
  alphabet: string;
  labels: Labels;
}

export interface Views {
  match: MatchState;
  see: SeeState;
  compare: CompareState;
  exercise: ExerciseState;
}

export type View = keyof Views;
export type State = Views & { view: View };

export interface ViewProps<V extends View> {
  state: Views[V];
  change: (changes: Partial<Views[V]>) => void;
  /** Goes to a view that is blank but for `fields`. The browser's Back button undoes it. */
  open: <To extends View>(view: To, fields: Partial<Views[To]>) => void;
}

/** What a link means by leaving a field out. Links are kept, so these never change. */
export const BLANK: Views = {
  match: { pattern: "", syntax: "default", flags: "", text: "", replaces: false, replacement: "" },
  see: {
    source: "",
    syntax: "default",
    alphabet: "",
    labels: "ask",
    stage: "minimal",
    step: 0,
    rules: "thompson",
    dead: false,
    word: "",
    machine: "nfa",
  },
  compare: {
    a: "",
    aSyntax: "default",
    b: "",
    bSyntax: "default",
    alphabet: "",
    labels: "ask",
    word: "",
  },
  exercise: {
    task: "",
    key: "",
    keySyntax: "default",
    answer: "",
    syntax: "default",
    alphabet: "",
    labels: "ask",
  },
};

const SYNTAXES: readonly Syntax[] = ["default", "perl", "textbook", "machine"];

/** The values that a field may have, if they are few. */
const CHOICES: Partial<Record<string, readonly string[]>> = {
  syntax: SYNTAXES,
  aSyntax: SYNTAXES,
  bSyntax: SYNTAXES,
  keySyntax: SYNTAXES,
  labels: ["ask", "choice", "sequence", "symbol"] satisfies Labels[],
  stage: ["tree", "nfa", "subsets", "minimal", "pattern", "run", "lazy"] satisfies Stage[],
  rules: ["thompson", "sipser"] satisfies Rules[],
  machine: ["nfa", "subsets", "minimal"] satisfies Machine[],
};

type Field = string | number | boolean;

const fieldsOf = (view: object): [string, Field][] => Object.entries(view) as [string, Field][];

/** The part of a link after its `#`. */
export function toFragment<V extends View>(view: V, fields: Views[V]): string {
  const link = new URLSearchParams({ view });
  const blank = new Map(fieldsOf(BLANK[view]));
  for (const [name, value] of fieldsOf(fields)) {
    if (value === blank.get(name)) continue;
    link.set(name, name === "key" ? veiled(String(value)) : String(value));
  }
  return link.toString();
}

/** `state` with the view that `fragment` is for. What makes no sense in it is left out. */
export function withFragment(state: State, fragment: string): State {
  const link = new URLSearchParams(fragment.replace(/^#/, ""));
  const view = (Object.keys(BLANK) as View[]).find((it) => it === link.get("view"));
  if (!view) return state;
  if ([...link].length === 1 && view !== "exercise") return { ...state, view };
  const read = ([name, blank]: [string, Field]): [string, Field] => {
    // An editor has only one kind of line break.
    const text = link.get(name)?.replace(/\r\n?/g, "\n");
    const isChoice = CHOICES[name]?.includes(text ?? "") ?? true;
    if (text === undefined || !isChoice) return [name, blank];
    if (view === "match" && name === "syntax" && text === "machine") return [name, blank];
    if (typeof blank === "boolean") return [name, text === "true"];
    if (typeof blank === "number") return [name, Math.max(0, Number.parseInt(text, 10) || 0)];
    return [name, name === "key" ? unveiled(text) : text];
  };
  return { ...state, view, [view]: Object.fromEntries(fieldsOf(BLANK[view]).map(read)) };
}

/** An exercise's key is in base64, so that it is not read by accident. That is no secrecy. */
function veiled(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_");
}

function unveiled(text: string): string {
  try {
    const bytes = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    const decoder = new TextDecoder("utf-8", { fatal: true });
    return decoder.decode(Uint8Array.from(bytes, (char) => char.charCodeAt(0)));
  } catch {
    return "";
  }
}

export function linkTo<V extends View>(view: V, fields: Views[V]): string {
  return `${location.href.split("#")[0] ?? ""}#${toFragment(view, fields)}`;
}
