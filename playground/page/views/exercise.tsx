// An exercise that a link has set. Each attempt is compared with its hidden key.

import type { JSX } from "preact";

import { useReply } from "../engine";
import { Card } from "../parts/controls";
import { Glance } from "../parts/figure";
import { Busy, Messages, Word } from "../parts/messages";
import { LabelsField, SourceCard } from "../parts/source";
import type { CompareAnswer, Problem } from "../protocol";
import type { ViewProps } from "../state";
import { Samples } from "./compare";

/** The key's own errors would show it. */
const BROKEN: Problem = {
  message: "This exercise’s key cannot be read.",
  help: ["The link may have been cut short. Ask for it again."],
};
const FOREIGN: Problem = {
  message: "Your answer and the exercise have different symbols.",
  help: ["Give each move a single symbol of the alphabet."],
};

export function Exercise({ state, change }: ViewProps<"exercise">): JSX.Element {
  const { task, alphabet, labels } = state;
  const key = { text: state.key, syntax: state.keySyntax };
  const attempt = { text: state.answer, syntax: state.syntax };
  const shared = { alphabet, labels, word: "", isExercise: true };
  const alone = useReply("compare", { sources: [key, key], ...shared }).outcome;
  const isBroken = key.text === "" || typeof alone?.problem?.operand === "number";
  const isTried = attempt.text.trim() !== "" && !isBroken;
  const reply = useReply("compare", isTried ? { sources: [key, attempt], ...shared } : null);
  const { answer, problem } = reply.outcome ?? {};
  const general = problem?.operand === 0 ? FOREIGN : problem?.operand === 1 ? undefined : problem;

  return (
    <div class="exercise">
      <Card title="Exercise">
        <p class="task">{task || "Write a pattern or a machine for this language."}</p>
        {alphabet && (
          <p class="aside">
            The alphabet is <code>{alphabet}</code>.
          </p>
        )}
        {!isBroken && alone?.answer && <Samples side={alone.answer.sides[0]} />}
        <Messages problem={isBroken ? BROKEN : undefined} />
      </Card>
      <SourceCard
        title="Your answer"
        source={attempt}
        onChange={({ text, syntax }) => change({ answer: text, syntax })}
        takesMachines
        problem={problem?.operand === 1 ? problem : undefined}
        notes={answer?.sides[1].notes}
      >
        <LabelsField value={labels} problem={problem} onChange={(labels) => change({ labels })} />
      </SourceCard>
      <section class="card" aria-label="Verdict" aria-busy={reply.isPending}>
        <div role="status" class={reply.isSlow ? "stale" : undefined}>
          {answer ? (
            <Feedback answer={answer} />
          ) : (
            <p class="aside">Your answer is checked as you type.</p>
          )}
        </div>
        <Messages problem={general} notes={answer?.assumed ? [answer.assumed] : []} />
        <Busy isSlow={reply.isSlow} />
        {answer && reply.latest && (
          <Glance
            name="your answer"
            source={reply.latest.request.sources[1]}
            alphabet={alphabet}
            labels={labels}
          />
        )}
      </section>
    </div>
  );
}

function Feedback({ answer }: { answer: CompareAnswer }): JSX.Element {
  const [{ only: missing }, { only: extra }] = answer.sides;
  const isCorrect = answer.relation === "equal";
  return (
    <div class="says">
      <h2 class={isCorrect ? "good" : "bad"}>{isCorrect ? "Correct" : "Not yet"}</h2>
      {isCorrect && <p>Your answer accepts exactly the right words.</p>}
      {missing !== null && (
        <p>
          It rejects <Word text={missing} />, which it should accept.
        </p>
      )}
      {extra !== null && (
        <p>
          It accepts <Word text={extra} />, which it should reject.
        </p>
      )}
    </div>
  );
}
