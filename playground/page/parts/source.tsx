// Where a pattern or a machine is typed, or dropped in as a file.

import type { EditorView } from "@codemirror/view";
import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";

import { ask } from "../engine";
import type { Labels, Outcome, Problem, Source, Syntax } from "../protocol";
import { Card, Choice, Field, Select } from "./controls";
import { Editor } from "./editor";
import { Messages } from "./messages";

const MAX_FILE_BYTES = 2_000_000;

const PATTERN_SYNTAXES = { default: "Default", perl: "Perl", textbook: "Textbook" };

const HINTS: Record<Syntax, string> = {
  default: "A pattern, such as (a|b)*abb",
  perl: "A pattern as PCRE2 reads it",
  textbook: "An expression, such as (0 ∪ 1)*1",
  machine:
    "Type a table, a list of moves or a grammar, or drop a file here:\n      0  1\n-> p  p  q\n * q  p  q",
};

const SIGNS = { "∪": "union", ε: "the empty word", "∅": "the empty language", Σ: "any symbol" };

export async function readFile(file: File): Promise<Outcome<string>> {
  const refusal = (cause: string): Outcome<string> => ({
    problem: { message: `${file.name}: ${cause}`, help: ["What you typed is kept."] },
  });
  if (file.size > MAX_FILE_BYTES) return refusal("the page opens files of up to 2 MB.");
  const contents = await file.arrayBuffer().catch(() => null);
  if (!contents) return refusal("this cannot be read as a file.");
  const outcome = await ask("decode", { bytes: [...new Uint8Array(contents)] });
  return outcome.problem ? refusal(outcome.problem.message) : outcome;
}

interface DropZoneProps {
  onFile: ((file: File) => void) | null;
  children: ComponentChildren;
}

export function DropZone({ onFile, children }: DropZoneProps): JSX.Element {
  const [isOver, setOver] = useState(false);
  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Otherwise the browser would leave the page for the file.
    event.preventDefault();
    setOver(onFile !== null && event.type === "dragover");
    const file = event.dataTransfer.files[0];
    if (event.type === "drop" && file) onFile?.(file);
  };
  return (
    <div
      class={isOver ? "zone over" : "zone"}
      onDragOver={hover}
      onDragLeave={hover}
      onDrop={hover}
    >
      {children}
    </div>
  );
}

interface Props {
  title: string;
  source: Source;
  onChange: (source: Source) => void;
  takesMachines: boolean;
  problem: Problem | undefined;
  notes: string[] | undefined;
  /** What goes in the row under the editor. */
  children?: ComponentChildren;
}

export function SourceCard(props: Props): JSX.Element {
  const { title, source, onChange, takesMachines, problem } = props;
  const [refusal, setRefusal] = useState<{ problem: Problem; beside: string } | null>(null);
  const editor = useRef<EditorView>(null);
  const picker = useRef<HTMLInputElement>(null);
  const isMachine = source.syntax === "machine";
  const marks = useMemo(
    () => (problem?.span ? [{ span: problem.span, look: "fault" }] : []),
    [problem],
  );

  const open = (file: File | undefined): void => {
    if (!file) return;
    void readFile(file).then((outcome) => {
      setRefusal(outcome.problem ? { problem: outcome.problem, beside: source.text } : null);
      if (!outcome.problem) onChange({ text: outcome.answer, syntax: "machine" });
    });
  };
  const insert = (sign: string): void => {
    editor.current?.dispatch(editor.current.state.replaceSelection(sign));
    editor.current?.focus();
  };
  const syntaxes = (
    <Choice<Syntax>
      label={`Syntax of ${title}`}
      options={takesMachines ? { ...PATTERN_SYNTAXES, machine: "Machine" } : PATTERN_SYNTAXES}
      value={source.syntax}
      onChange={(syntax) => onChange({ ...source, syntax })}
    />
  );

  return (
    <DropZone onFile={takesMachines ? open : null}>
      <Card title={title} tools={syntaxes} look="source">
        <Editor
          label={title}
          value={source.text}
          onChange={(text) => onChange({ ...source, text })}
          marks={marks}
          hint={HINTS[source.syntax]}
          look={isMachine ? "machine" : "pattern"}
          takesLines={isMachine}
          wraps={!isMachine}
          handle={editor}
        />
        <div class="row">
          {source.syntax === "textbook" && (
            <div class="signs" role="group" aria-label={`Signs for ${title}`}>
              {Object.entries(SIGNS).map(([sign, meaning]) => (
                <button
                  title={meaning}
                  aria-label={`Insert ${sign}, ${meaning}`}
                  onClick={() => insert(sign)}
                >
                  {sign}
                </button>
              ))}
            </div>
          )}
          {props.children}
          {takesMachines && (
            <button class="quiet end" onClick={() => picker.current?.click()}>
              Open a file…
            </button>
          )}
          <input
            ref={picker}
            type="file"
            hidden
            onChange={({ currentTarget }) => {
              open(currentTarget.files?.[0]);
              currentTarget.value = "";
            }}
          />
        </div>
        <Messages
          problem={refusal?.beside === source.text ? refusal.problem : problem}
          notes={props.notes}
        />
      </Card>
    </DropZone>
  );
}

export function AlphabetField(props: {
  value: string;
  onChange: (value: string) => void;
}): JSX.Element {
  return <Field label="Alphabet" hint="as used" look="short" {...props} />;
}

/** Only a JFLAP file or a drawing has labels that can be read in more than one way. */
export function LabelsField(props: {
  value: Labels;
  problem: Problem | undefined;
  onChange: (value: Labels) => void;
}): JSX.Element | null {
  const isAsked = props.problem?.help.some((help) => help.includes("“Labels”"));
  if (props.value === "ask" && !isAsked) return null;
  const options = {
    ask: "Ask if unclear",
    choice: "a,b is a or b",
    sequence: "a,b is three symbols",
    symbol: "a,b is one symbol",
  };
  return <Select label="Labels" options={options} value={props.value} onChange={props.onChange} />;
}
