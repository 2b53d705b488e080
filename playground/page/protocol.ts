// The requests that the Rust side answers, and the shapes of its answers.

export type PatternSyntax = "default" | "perl" | "textbook";
export type Syntax = PatternSyntax | "machine";
export type Labels = "ask" | "choice" | "sequence" | "symbol";
export type Stage = "tree" | "nfa" | "subsets" | "minimal" | "pattern" | "run" | "lazy";
export type Machine = "nfa" | "subsets" | "minimal";
export type Rules = "thompson" | "sipser";
export type FileKind = "svg" | "tikz" | "jff";

export type Pair = [number, number];

export interface Source {
  text: string;
  syntax: Syntax;
}

export interface Problem {
  message: string;
  /** The line that is at fault, with carets under it. */
  excerpt?: string | null;
  help: string[];
  span?: Pair | null;
  operand?: number | null;
}

export type Outcome<T> = { answer: T; problem?: never } | { answer?: never; problem: Problem };

export interface MatchRequest {
  pattern: string;
  syntax: PatternSyntax;
  flags: string;
  text: string;
  replacement: string | null;
}

export interface MatchAnswer {
  names: (string | null)[];
  matches: (Pair | null)[][];
  count: number;
  replaced: string | null;
  isPreviewCut: boolean;
  notes: string[];
  rust: string;
  command: string;
}

export interface SeeRequest {
  source: Source;
  alphabet: string;
  labels: Labels;
  stage: Stage | "glance";
  rules: Rules;
  showsDead: boolean;
  word: string;
  machine: Machine;
  isHurried?: boolean;
}

export interface Stroke {
  path: string;
  head: string;
}

export interface DrawnState {
  id: number;
  centre: Pair;
  radius: number;
  lines: string[];
  accepts: boolean;
  starts: boolean;
}

export interface Drawing {
  size: Pair;
  entry: Stroke;
  nodes: DrawnState[];
  arrows: { ends: Pair; stroke: Stroke; label: string; at: Pair }[];
  isMachine: boolean;
  /** Whether a request that is in no hurry would get a better one. */
  isRough: boolean;
}

export interface Row {
  id: number;
  starts: boolean;
  accepts: boolean;
  /** The step at which it appears, with its state. */
  since: number;
  cells: { text: string; since: number }[];
}

export interface Table {
  headings: string[];
  rows: Row[];
  isCut: boolean;
}

export interface Step {
  caption: string;
  frame: number;
  states: number[];
  arrows: Pair[];
  cells: Pair[];
  reveals: Pair[];
  blocks: number[][];
  read: number;
  accepted: boolean | null;
}

export interface Frame {
  table: Table;
  drawing: Drawing | null;
  /** Why there is no drawing. */
  excuse: string | null;
}

export interface SeeAnswer {
  steps: Step[];
  frames: Frame[];
  tape: string[] | null;
  result: string | null;
  alphabet: string;
  notes: string[];
}

export interface CompareRequest {
  sources: [Source, Source];
  alphabet: string;
  labels: Labels;
  word: string;
  isExercise: boolean;
}

export type Relation = "equal" | "firstInside" | "secondInside" | "overlapping" | "apart";

export interface Side {
  /** A shortest word that the other side lacks. */
  only: string | null;
  accepted: string[] | null;
  rejected: string[] | null;
  acceptsWord: boolean;
  notes: string[];
}

export interface CompareAnswer {
  relation: Relation;
  shared: string | null;
  sides: [Side, Side];
  assumed: string | null;
}

export interface Protocol {
  match: { request: MatchRequest; answer: MatchAnswer };
  see: { request: SeeRequest; answer: SeeAnswer };
  export: {
    request: SeeRequest & { frame: number; file: FileKind };
    answer: { text: string; notes: string[] };
  };
  compare: { request: CompareRequest; answer: CompareAnswer };
  decode: { request: { bytes: number[] }; answer: string };
}

export type Kind = keyof Protocol;
export type Request<K extends Kind> = Protocol[K]["request"];
export type Answer<K extends Kind> = Protocol[K]["answer"];
