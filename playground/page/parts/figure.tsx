// A diagram with the buttons that save it.

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { ask, useStage } from "../engine";
import type { Answer, FileKind, Frame, Labels, Outcome, SeeRequest, Source } from "../protocol";
import { Diagram } from "./diagram";
import type { Lighting } from "./diagram";
import { Messages } from "./messages";

const FILES: Record<FileKind, { name: string; ending: string; type: string }> = {
  svg: { name: "SVG", ending: "svg", type: "image/svg+xml" },
  tikz: { name: "TikZ", ending: "tex", type: "application/x-tex" },
  jff: { name: "JFLAP", ending: "jff", type: "application/x-jflap" },
};

interface Props {
  name: string;
  /** What was asked, and which frame of the answer this is. */
  request: SeeRequest;
  index: number;
  frame: Frame;
  lighting?: Lighting;
  children?: ComponentChildren;
}

export function Figure({ name, request, index, frame, lighting, children }: Props): JSX.Element {
  const [saved, setSaved] = useState<Outcome<Answer<"export">> | null>(null);
  useEffect(setSaved.bind(null, null), [frame]);
  const save = async (file: FileKind): Promise<void> => {
    const outcome = await ask("export", { ...request, isHurried: false, frame: index, file });
    setSaved(outcome);
    if (outcome.problem) return;
    const { ending, type } = FILES[file];
    const href = URL.createObjectURL(new Blob([outcome.answer.text], { type }));
    const download = `${request.stage === "glance" ? "machine" : request.stage}.${ending}`;
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(URL.revokeObjectURL.bind(URL), 60_000, href);
  };
  const isMachine = request.stage !== "tree" && request.stage !== "pattern";
  const kinds = (["svg", "tikz", "jff"] as const).filter((it) =>
    it === "jff" ? isMachine : frame.drawing,
  );

  return (
    <div class="figure">
      {frame.drawing ? (
        <Diagram drawing={frame.drawing} name={name} {...(lighting && { lighting })} />
      ) : (
        <p class="diagram excuse">{frame.excuse}</p>
      )}
      <div class="row">
        {children}
        <div class="saves end" role="group" aria-label={`Save: ${name}`}>
          {kinds.length > 0 && <span aria-hidden="true">Save as</span>}
          {kinds.map((kind) => (
            <button class="quiet" onClick={() => void save(kind)}>
              {FILES[kind].name}
            </button>
          ))}
        </div>
      </div>
      <Messages problem={saved?.problem} notes={saved?.answer?.notes} />
    </div>
  );
}

interface GlanceProps {
  name: string;
  source: Source;
  alphabet: string;
  labels: Labels;
}

/** A machine as it was typed, or a pattern's minimal DFA. */
export function Glance({ name, source, alphabet, labels }: GlanceProps): JSX.Element | null {
  const fixed = {
    stage: "glance",
    rules: "thompson",
    showsDead: false,
    word: "",
    machine: "nfa",
  } as const;
  const { outcome, latest, isSlow, isRough } = useStage(
    { source, alphabet, labels, ...fixed },
    "later",
  );
  const frame = latest?.answer.frames[0];
  if (outcome?.problem) return <p class="aside">There is no diagram. {outcome.problem.message}</p>;
  if (!latest || !frame) return <div class="figure glance waiting" />;
  const caption = source.syntax === "machine" ? "The machine as it was read" : "Its minimal DFA";
  return (
    <div class={isSlow ? "glance stale" : "glance"} data-rough={isRough}>
      <Figure name={`Diagram of ${name}`} request={latest.request} index={0} frame={frame}>
        <span class="aside">{caption}</span>
      </Figure>
    </div>
  );
}
