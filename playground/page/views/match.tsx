// A pattern's matches in a text.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { useReply } from "../engine";
import { PATTERNS } from "../examples";
import { Card, Check, Choice, CopyButton, Examples, Field } from "../parts/controls";
import { Editor } from "../parts/editor";
import type { Mark } from "../parts/editor";
import { Busy, Messages, Word, colourOf, counted } from "../parts/messages";
import { DropZone, SourceCard, readFile } from "../parts/source";
import type { MatchAnswer, Pair, PatternSyntax, Problem } from "../protocol";
import type { ViewProps } from "../state";

const FLAGS = {
  i: "Ignore case",
  m: "^ and $ at each line",
  s: "Dot takes line feeds",
  x: "Ignore spaces",
  U: "Lazy repeats",
};

const MAX_ROWS = 100;
const MAX_GROUPS = 20;
const MAX_CELL = 200;
const NO_MARKS: Mark[] = [];

const groupName = (names: MatchAnswer["names"], group: number): string =>
  names[group] ?? (group === 0 ? "Match" : `Group ${group}`);

function marksOf({ matches, names }: MatchAnswer): Mark[] {
  const ofGroup =
    (index: number) =>
    (span: Pair | null, group: number): Mark[] => {
      if (!span || (group > 0 && span[0] === span[1])) return [];
      const look = group === 0 ? `found found-${index % 2}` : `group ${colourOf(group - 1)}`;
      return [{ span, look, title: group === 0 ? `Match ${index + 1}` : groupName(names, group) }];
    };
  return matches.flatMap((groups, index) => groups.flatMap(ofGroup(index)));
}

export function Match({ state, change, open }: ViewProps<"match">): JSX.Element {
  const { pattern, syntax, flags, text } = state;
  const replacement = state.replaces ? state.replacement : null;
  const reply = useReply("match", pattern ? { pattern, syntax, flags, text, replacement } : null);
  const [refusal, setRefusal] = useState<Problem | undefined>();
  const { answer, problem } = reply.outcome ?? {};
  const marks = useMemo(() => (answer ? marksOf(answer) : NO_MARKS), [answer]);
  const hasFlags = syntax !== "textbook";
  const whole = hasFlags && flags ? `(?${flags})${pattern}` : pattern;
  const setFlag = (flag: string, isOn: boolean): void => {
    const kept = Object.keys(FLAGS).filter((it) => (it === flag ? isOn : flags.includes(it)));
    change({ flags: kept.join("") });
  };
  const openText = (file: File): void => {
    void readFile(file).then((outcome) => {
      setRefusal(outcome.problem);
      if (!outcome.problem) change({ text: outcome.answer });
    });
  };
  const tally = answer
    ? answer.count
      ? counted(answer.count, "match", "matches")
      : "No match"
    : "";

  return (
    <>
      <Examples all={PATTERNS} onPick={(fields) => open("match", fields)} />
      <SourceCard
        title="Pattern"
        source={{ text: pattern, syntax }}
        onChange={(source) =>
          change({ pattern: source.text, syntax: source.syntax as PatternSyntax })
        }
        takesMachines={false}
        problem={problem}
        notes={answer?.notes}
      >
        {hasFlags && (
          <div class="flags" role="group" aria-label="Flags">
            {Object.entries(FLAGS).map(([flag, label]) => (
              <Check
                label={label}
                sign={flag}
                value={flags.includes(flag)}
                onChange={setFlag.bind(null, flag)}
              />
            ))}
          </div>
        )}
        <button class="quiet end" onClick={() => open("see", { source: whole, syntax })}>
          See its automaton
        </button>
      </SourceCard>
      <div class="columns" aria-busy={reply.isPending}>
        <div class="stack">
          <DropZone onFile={openText}>
            <Card
              title="Text"
              tools={
                <span class="tally" role="status">
                  {tally}
                </span>
              }
            >
              <Editor
                label="Text"
                value={text}
                onChange={(text) => {
                  setRefusal(undefined);
                  change({ text });
                }}
                marks={reply.isPending ? null : marks}
                hint="Type or drop in a text to search"
                look="text"
                takesLines
              />
              <Messages problem={refusal} />
              <Busy isSlow={reply.isSlow} />
            </Card>
          </DropZone>
          <Card
            title="Replacement"
            tools={
              <Check
                label="Replace"
                value={state.replaces}
                onChange={(replaces) => change({ replaces })}
              />
            }
          >
            {state.replaces && (
              <Field
                label="With"
                hint="$1 or $name stands for a group"
                look="wide"
                value={state.replacement}
                onChange={(replacement) => change({ replacement })}
              />
            )}
            {typeof answer?.replaced === "string" && (
              <pre class="output" tabIndex={0} role="group" aria-label="The text after replacing">
                {answer.replaced}
                {answer.isPreviewCut && <span class="sign">… The preview ends here.</span>}
              </pre>
            )}
          </Card>
        </div>
        <div class={reply.isSlow ? "stack stale" : "stack"}>
          <Card title="Matches">
            {answer?.count && reply.latest ? (
              <Matches answer={answer} text={reply.latest.request.text} />
            ) : (
              <p class="aside">Each match is listed here, with its groups.</p>
            )}
          </Card>
          <Code answer={answer} />
        </div>
      </div>
    </>
  );
}

function Matches({ answer, text }: { answer: MatchAnswer; text: string }): JSX.Element {
  const { names, matches, count } = answer;
  const cell = (span: Pair | null): JSX.Element => {
    if (!span) return <td class="aside">unset</td>;
    const [from, to] = span;
    return (
      <td>
        <Word text={text.slice(from, Math.min(to, from + MAX_CELL))} />
        {to > from + MAX_CELL && "…"}
      </td>
    );
  };
  const listed = matches.slice(0, MAX_ROWS);
  return (
    <div class="rows" role="region" aria-label="Table of matches" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">At</th>
            {names.slice(0, MAX_GROUPS + 1).map((_, group) => (
              <th scope="col">
                <span class={group ? `group ${colourOf(group - 1)}` : undefined}>
                  {groupName(names, group)}
                </span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {listed.map((groups) => (
            <tr>
              <th scope="row" class="aside">
                {groups[0]?.join("–")}
              </th>
              {groups.slice(0, MAX_GROUPS + 1).map(cell)}
            </tr>
          ))}
        </tbody>
      </table>
      {listed.length < count && (
        <p class="aside">
          The first {listed.length} are listed
          {matches.length < count &&
            `, and the first ${matches.length.toLocaleString("en")} are marked`}
          .
        </p>
      )}
      {names.length > MAX_GROUPS + 1 && (
        <p class="aside">The first {MAX_GROUPS} groups are listed.</p>
      )}
    </div>
  );
}

function Code({ answer }: { answer: MatchAnswer | undefined }): JSX.Element {
  const [language, setLanguage] = useState<"rust" | "command">("rust");
  const options = { rust: "Rust", command: "Shell" };
  const tools = (
    <div class="row">
      <Choice label="Language" options={options} value={language} onChange={setLanguage} />
      {answer && <CopyButton label="Copy" text={() => answer[language]} />}
    </div>
  );
  return (
    <Card title="Code" tools={tools}>
      {answer ? (
        <pre class="output code" tabIndex={0} role="group" aria-label={`${options[language]} code`}>
          {answer[language]}
        </pre>
      ) : (
        <p class="aside">The program and the command for this search appear here.</p>
      )}
    </Card>
  );
}
