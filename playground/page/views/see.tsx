// The way from a pattern to its minimal DFA and back, and runs of words.

import type { JSX } from "preact";

import { useStage } from "../engine";
import { MACHINES } from "../examples";
import { Check, Choice, Examples, Field } from "../parts/controls";
import { Busy, Messages } from "../parts/messages";
import { Player } from "../parts/player";
import { AlphabetField, LabelsField, SourceCard } from "../parts/source";
import type { Stage } from "../protocol";
import type { ViewProps } from "../state";

const PIPELINE = {
  tree: "Syntax tree",
  nfa: "ε-NFA",
  subsets: "Subset construction",
  minimal: "Minimal DFA",
  pattern: "Back to a pattern",
};
const RUNS = { run: "Run a word", lazy: "Lazy DFA" };
const NAMES: Record<Stage, string> = { ...PIPELINE, ...RUNS };

export function See({ state, change, open }: ViewProps<"see">): JSX.Element {
  const { alphabet, labels, stage, rules, word, machine } = state;
  const source = { text: state.source, syntax: state.syntax };
  const [isTyped, isRun] = [source.syntax === "machine", stage in RUNS];
  const isBlank =
    source.text.trim() === "" && source.syntax !== "default" && source.syntax !== "perl";
  const request = { source, alphabet, labels, stage, rules, machine, showsDead: state.dead };
  const reply = useStage(isBlank ? null : { ...request, word: isRun ? word : "" }, "now");
  const problem = reply.outcome?.problem;
  const isInSource = problem?.operand === 0;
  // While a pattern is half typed, its last diagram stays. One of another stage would mislead.
  const shown =
    !problem || (isInSource && reply.latest?.request.stage === stage) ? reply.latest : null;
  const isStale = reply.isSlow || problem !== undefined;
  const mayHaveDead =
    stage === "subsets" || stage === "minimal" || (stage === "run" && machine !== "nfa");
  const restart = (changes: Parameters<typeof change>[0]): void => {
    change({ ...changes, step: 0 });
  };
  const stages = (all: Partial<Record<Stage, string>>): JSX.Element[] =>
    (Object.keys(all) as Stage[]).map((it) => (
      <li>
        <button aria-current={it === stage && "step"} onClick={() => restart({ stage: it })}>
          {NAMES[it]}
        </button>
      </li>
    ));

  return (
    <>
      <Examples all={MACHINES} onPick={(fields) => open("see", fields)} />
      <SourceCard
        title={isTyped ? "Machine" : "Pattern"}
        source={source}
        onChange={({ text, syntax }) =>
          restart({
            source: text,
            syntax,
            stage: syntax === "machine" && stage === "tree" ? "nfa" : stage,
          })
        }
        takesMachines
        problem={isInSource ? problem : undefined}
        notes={reply.outcome?.answer?.notes}
      >
        <AlphabetField value={alphabet} onChange={(alphabet) => restart({ alphabet })} />
        <LabelsField value={labels} problem={problem} onChange={(labels) => restart({ labels })} />
        {reply.outcome?.answer && (
          <span class="aside sigma">Σ = {reply.outcome.answer.alphabet}</span>
        )}
      </SourceCard>
      <section class="card stage" aria-label={NAMES[stage]} aria-busy={reply.isPending}>
        <nav class="stages" aria-label="Stages">
          <ol>{stages(PIPELINE)}</ol>
          <ul>{stages(RUNS)}</ul>
        </nav>
        {isRun && (
          <div class="row">
            <Field
              label={stage === "run" ? "Word" : "Text"}
              hint="the empty word"
              look="wide"
              value={word}
              onChange={(word) => restart({ word })}
            />
            {stage === "run" ? (
              <Choice
                label="Machine to run"
                options={{
                  nfa: isTyped ? "As typed" : "ε-NFA",
                  subsets: "DFA",
                  minimal: "Minimal DFA",
                }}
                value={machine}
                onChange={(machine) => change({ machine })}
              />
            ) : (
              <span class="aside">A lazy DFA works out a move only when the text takes it.</span>
            )}
          </div>
        )}
        <Messages problem={isInSource ? undefined : problem} />
        <Busy isSlow={reply.isSlow} />
        {shown ? (
          <div
            class={isStale ? "player stale" : "player"}
            inert={isStale}
            data-rough={reply.isRough}
          >
            <Player
              name={NAMES[stage]}
              {...shown}
              step={state.step}
              onStep={(step) => change({ step })}
            >
              {mayHaveDead && (
                <Check
                  label="Draw dead states"
                  value={state.dead}
                  onChange={(dead) => change({ dead })}
                />
              )}
              {stage === "nfa" && !isTyped && (
                <Choice
                  label="Rules of construction"
                  options={{ thompson: "Thompson", sipser: "Sipser" }}
                  value={rules}
                  onChange={(rules) => restart({ rules })}
                />
              )}
            </Player>
          </div>
        ) : (
          (isBlank || isInSource) && (
            <p class="vacant">The diagram appears here once the input above can be read.</p>
          )
        )}
      </section>
    </>
  );
}
