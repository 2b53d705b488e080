// Problems, notes and words. All that they show is set as text, never as markup.

import type { JSX } from "preact";

import type { Problem } from "../protocol";

/** `text` with code between ⟦ and ⟧, as a caption has it, or between backticks, as an error does. */
export function Prose({ text, isError }: { text: string; isError?: boolean }): JSX.Element {
  const pieces = text.split(isError ? /`([^`]+)`/ : /⟦([^⟧]*)⟧/);
  return <>{pieces.map((piece, index) => (index % 2 ? <code>{piece}</code> : piece))}</>;
}

/** It is always there, so that a screen reader hears of what appears in it. */
export function Messages(props: {
  problem?: Problem | undefined;
  notes?: string[] | undefined;
}): JSX.Element {
  const { problem, notes = [] } = props;
  return (
    <div class="messages" role="status">
      {problem && (
        <div class="problem">
          <p>
            <strong>
              <Prose text={problem.message} isError />
            </strong>
          </p>
          {problem.excerpt && <pre aria-hidden="true">{problem.excerpt}</pre>}
          {problem.help.map((help) => (
            <p>
              <Prose text={help} isError />
            </p>
          ))}
        </div>
      )}
      {notes.map((note) => (
        <p class="note">
          <strong>Note.</strong> {note}
        </p>
      ))}
    </div>
  );
}

const ESCAPES: Partial<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

/** `text`, with a dimmed sign for each character that cannot be seen. */
export function Visible({ text }: { text: string }): JSX.Element {
  const sign = (char: string): string =>
    ESCAPES[char] ?? (char === " " ? "␣" : `\\u{${char.codePointAt(0)?.toString(16) ?? ""}}`);
  const pieces = text.split(/((?! )[\p{C}\p{Z}]|^ | $)/u);
  return <>{pieces.map((it, index) => (index % 2 ? <span class="sign">{sign(it)}</span> : it))}</>;
}

export function Word({ text }: { text: string }): JSX.Element {
  return text === "" ? (
    <code class="word">
      <span class="sign">
        ε<span class="spoken">, the empty word</span>
      </span>
    </code>
  ) : (
    <code class="word">
      <Visible text={text} />
    </code>
  );
}

export function Busy({ isSlow }: { isSlow: boolean }): JSX.Element {
  return <div role="status">{isSlow && <p class="busy">Working…</p>}</div>;
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

const COLOURS = 6;

/** The class that gives a group or a block its colour. */
export const colourOf = (index: number | undefined): string =>
  index === undefined ? "" : `colour-${index % COLOURS}`;
