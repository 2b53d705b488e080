// How the languages of two patterns or machines stand to each other.

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { useReply } from "../engine";
import { PAIRS } from "../examples";
import { Card, CopyButton, Examples, Field } from "../parts/controls";
import { Glance } from "../parts/figure";
import { Busy, Messages, Word } from "../parts/messages";
import { AlphabetField, LabelsField, SourceCard } from "../parts/source";
import type { CompareAnswer, Relation, Side, Source } from "../protocol";
import { linkTo } from "../state";
import type { ExerciseState, ViewProps } from "../state";

const NAMES = ["A", "B"] as const;

/** A circle of a Venn diagram: where its centre is across, and its radius. */
type Circle = [number, number];

const RELATIONS: Record<Relation, { title: string; detail: string; circles: [Circle, Circle] }> = {
  equal: {
    title: "A and B are equal",
    detail: "They accept exactly the same words.",
    circles: [
      [60, 31],
      [60, 28],
    ],
  },
  firstInside: {
    title: "A is inside B",
    detail: "B accepts every word of A, and more.",
    circles: [
      [50, 17],
      [60, 32],
    ],
  },
  secondInside: {
    title: "B is inside A",
    detail: "A accepts every word of B, and more.",
    circles: [
      [60, 32],
      [70, 17],
    ],
  },
  overlapping: {
    title: "A and B overlap",
    detail: "They share some words, and each has some of its own.",
    circles: [
      [43, 29],
      [77, 29],
    ],
  },
  apart: {
    title: "A and B are apart",
    detail: "No word is accepted by both.",
    circles: [
      [30, 26],
      [90, 26],
    ],
  },
};

export function Compare({ state, change, open }: ViewProps<"compare">): JSX.Element {
  const { alphabet, labels, word } = state;
  const sources: [Source, Source] = [
    { text: state.a, syntax: state.aSyntax },
    { text: state.b, syntax: state.bSyntax },
  ];
  const reply = useReply("compare", { sources, alphabet, labels, word, isExercise: false });
  const { answer, problem } = reply.outcome ?? {};
  const isPlaced = typeof problem?.operand === "number";

  return (
    <>
      <Examples all={PAIRS} onPick={(fields) => open("compare", fields)} />
      <div class="columns">
        {([0, 1] as const).map((index) => (
          <SourceCard
            title={NAMES[index]}
            source={sources[index]}
            onChange={({ text, syntax }) =>
              change(index ? { b: text, bSyntax: syntax } : { a: text, aSyntax: syntax })
            }
            takesMachines
            problem={problem?.operand === index ? problem : undefined}
            notes={answer?.sides[index].notes}
          />
        ))}
      </div>
      <section class="card" aria-label="Verdict" aria-busy={reply.isPending}>
        <div role="status" class={reply.isSlow ? "stale" : undefined}>
          {answer && <Verdict answer={answer} />}
          {isPlaced && <p class="aside">The verdict appears here once both can be read.</p>}
        </div>
        <Messages
          problem={isPlaced ? undefined : problem}
          notes={answer?.assumed ? [answer.assumed] : []}
        />
        <Busy isSlow={reply.isSlow} />
        <div class="row">
          <Field
            label="Try a word"
            hint="the empty word"
            value={word}
            onChange={(word) => change({ word })}
          />
          <span role="status" class="tried">
            {answer?.sides.map(({ acceptsWord }, index) => (
              <span class={acceptsWord ? "badge good" : "badge bad"}>
                {NAMES[index]} {acceptsWord ? "accepts" : "rejects"} it{" "}
              </span>
            ))}
          </span>
          <span class="end" />
          <LabelsField value={labels} problem={problem} onChange={(labels) => change({ labels })} />
          <AlphabetField value={alphabet} onChange={(alphabet) => change({ alphabet })} />
        </div>
      </section>
      {reply.latest && (
        <div class={answer && !reply.isSlow ? "columns" : "columns stale"} inert={!answer}>
          {([0, 1] as const).map((index) => {
            const { request, answer } = reply.latest as NonNullable<typeof reply.latest>;
            return (
              <Card title={`The words of ${NAMES[index]}`}>
                <Samples side={answer.sides[index]} />
                <Glance
                  name={NAMES[index]}
                  source={request.sources[index]}
                  alphabet={request.alphabet}
                  labels={request.labels}
                />
              </Card>
            );
          })}
        </div>
      )}
      <Setting
        exercise={{
          task: "",
          key: state.a,
          keySyntax: state.aSyntax,
          answer: "",
          syntax: state.bSyntax,
          alphabet,
          labels,
        }}
        isReady={state.a !== "" && problem?.operand !== 0}
        open={open}
      />
    </>
  );
}

function Verdict({ answer }: { answer: CompareAnswer }): JSX.Element {
  const { title, detail, circles } = RELATIONS[answer.relation];
  const witnesses = {
    "Only in A": answer.sides[0].only,
    "In both": answer.shared,
    "Only in B": answer.sides[1].only,
  };
  return (
    <div class="verdict">
      <svg class="venn" viewBox="0 0 120 68" aria-hidden="true">
        {circles.map(([x, radius], index) => (
          <circle class={`colour-${index}`} cx={x} cy={34} r={radius} />
        ))}
      </svg>
      <div class="says">
        <h2>{title}</h2>
        <p>{detail}</p>
      </div>
      <dl class="witnesses" title="A shortest word of each kind">
        {Object.entries(witnesses).map(([place, word]) => (
          <div>
            <dt>{place}</dt>
            <dd>{word === null ? <span class="aside">no word</span> : <Word text={word} />}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function Samples({ side }: { side: Side }): JSX.Element {
  const list = (words: string[] | null): JSX.Element | JSX.Element[] => {
    if (words?.length)
      return words.map((word) => (
        <>
          <Word text={word} />{" "}
        </>
      ));
    return <span class="aside">{words ? "no word" : "The machine is too large to find any."}</span>;
  };
  return (
    <dl class="samples">
      <dt>Accepts</dt>
      <dd>{list(side.accepted)}</dd>
      <dt>Rejects</dt>
      <dd>{list(side.rejected)}</dd>
    </dl>
  );
}

interface SettingProps {
  exercise: ExerciseState;
  isReady: boolean;
  open: ViewProps<"compare">["open"];
}

function Setting({ exercise, isReady, open }: SettingProps): JSX.Element {
  const [task, setTask] = useState("");
  const whole = { ...exercise, task };
  return (
    <Card title="Set an exercise">
      <p class="aside">
        The link shows your task, hides A, and answers each attempt with a counterexample. A is
        encoded in the link, so this is for practice and not for exams.
      </p>
      <div class="row">
        <Field
          label="Task"
          hint="Accept the binary words that end in 1."
          look="wide prose"
          value={task}
          onChange={setTask}
        />
        {isReady && (
          <>
            <CopyButton label="Copy its link" icon="link" text={() => linkTo("exercise", whole)} />
            <button onClick={() => open("exercise", whole)}>Try it</button>
          </>
        )}
      </div>
    </Card>
  );
}
