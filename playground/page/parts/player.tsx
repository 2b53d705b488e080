// Steps through a stage, with its diagram beside its table.

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Pair, SeeAnswer, SeeRequest, Step, Table } from "../protocol";
import { CopyButton, IconButton } from "./controls";
import type { Lighting } from "./diagram";
import { Figure } from "./figure";
import { Prose, Visible, colourOf } from "./messages";

/** The tape shows this many symbols on each side of the one that is being read. */
const TAPE_REACH = 40;

interface Props {
  name: string;
  request: SeeRequest;
  answer: SeeAnswer;
  /** Counted from 1. With 0, it is the last. */
  step: number;
  onStep: (step: number) => void;
  children: ComponentChildren;
}

export function Player({
  name,
  request,
  answer,
  step: wanted,
  onStep,
  children,
}: Props): JSX.Element | null {
  const { steps, frames, tape, result } = answer;
  const last = steps.length - 1;
  const now = wanted === 0 ? last : Math.min(wanted - 1, last);
  const step = steps[now];
  const frame = step && frames[step.frame];
  if (!step || !frame) return null;
  const goTo = (index: number) => (): void => {
    onStep(index >= last ? 0 : Math.max(index, 0) + 1);
  };
  const verdict = step.accepted === null ? "" : step.accepted ? "good" : "bad";

  return (
    <>
      <div class="stepper">
        <div class="transport" role="group" aria-label="Steps">
          <IconButton label="First step" icon="first" isIdle={now === 0} onClick={goTo(0)} />
          <IconButton label="Step back" icon="back" isIdle={now === 0} onClick={goTo(now - 1)} />
          <IconButton
            label="Step forward"
            icon="forward"
            isIdle={now === last}
            onClick={goTo(now + 1)}
          />
          <IconButton label="Last step" icon="last" isIdle={now === last} onClick={goTo(last)} />
          <input
            type="range"
            aria-label="Step"
            aria-valuetext={`${now + 1} of ${last + 1}`}
            min={0}
            max={last}
            value={now}
            onInput={({ currentTarget }) => goTo(currentTarget.valueAsNumber)()}
          />
          <span class="count" aria-hidden="true">
            {now + 1} / {last + 1}
          </span>
        </div>
        <p class={`caption ${verdict}`} role="status">
          <Prose text={step.caption} />
        </p>
      </div>
      {tape && tape.length > 0 && <Tape symbols={tape} read={step.read} />}
      {result !== null && now === last && (
        <div class="result">
          <code>{result}</code>
          <CopyButton label="Copy" text={() => result} />
        </div>
      )}
      <div class="beside">
        <Figure
          name={`Diagram: ${name}`}
          request={request}
          index={step.frame}
          frame={frame}
          lighting={lightingOf(steps, now, step, frame.table)}
        >
          {children}
        </Figure>
        <Rows name={`Table: ${name}`} table={frame.table} step={step} now={now} />
      </div>
    </>
  );
}

const keys = (pairs: Pair[]): Set<string> => new Set(pairs.map(String));

const blocksOf = (step: Step): Map<number, number> =>
  new Map(step.blocks.flatMap((block, index) => block.map((id) => [id, index])));

function lightingOf(steps: Step[], now: number, step: Step, table: Table): Lighting {
  const unborn = new Set(table.rows.filter((row) => row.since > now).map((row) => row.id));
  const later = keys(steps.slice(now + 1).flatMap((it) => it.reveals));
  const [states, arrows] = [new Set(step.states), keys(step.arrows)];
  const blocks = blocksOf(step);
  const isHidden = (ends: Pair): boolean =>
    later.has(String(ends)) || ends.some((id) => unborn.has(id));
  return {
    state: (id) => (unborn.has(id) ? "hidden" : states.has(id) ? "lit" : "plain"),
    arrow: (ends) => (isHidden(ends) ? "hidden" : arrows.has(String(ends)) ? "lit" : "plain"),
    block: (id) => blocks.get(id),
  };
}

function Rows(props: { name: string; table: Table; step: Step; now: number }): JSX.Element {
  const { name, table, step, now } = props;
  const box = useRef<HTMLDivElement>(null);
  const [states, cells] = [new Set(step.states), keys(step.cells)];
  const blocks = blocksOf(step);
  const hasMarks = table.rows.some((row) => row.starts);
  // Only the table scrolls, so that the page stays where it is.
  useLayoutEffect(() => {
    const lit = box.current?.querySelector("td.lit") ?? box.current?.querySelector("tr.lit th");
    if (!box.current || !lit) return;
    const [outer, inner] = [box.current.getBoundingClientRect(), lit.getBoundingClientRect()];
    const beyond = (low: number, high: number): number => Math.min(low, 0) || Math.max(high, 0);
    box.current.scrollBy(
      beyond(inner.left - outer.left, inner.right - outer.right),
      beyond(inner.top - outer.top - 2 * inner.height, inner.bottom - outer.bottom + inner.height),
    );
  }, [step]);

  return (
    <div class="rows" ref={box} role="region" aria-label={name} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {table.headings.map((heading) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows
            .filter((row) => row.since <= now)
            .map(({ id, starts, accepts, cells: [first, ...others] }) => (
              <tr class={states.has(id) ? "lit" : undefined}>
                <th scope="row">
                  {hasMarks && (
                    <span class="marks" aria-hidden="true">
                      {starts && "→"}
                      {accepts && "*"}
                    </span>
                  )}
                  {first?.text}
                  <span class="spoken">
                    {starts && ", start"}
                    {accepts && ", accepting"}
                  </span>
                </th>
                {others.map(({ text, since }, index) => (
                  <td
                    class={
                      cells.has(String([id, index + 1]))
                        ? `lit ${colourOf(blocks.get(id))}`
                        : undefined
                    }
                  >
                    {since <= now && text}
                  </td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
      {table.isCut && (
        <p class="aside">The table is cut short. The program rxfa prints it whole.</p>
      )}
    </div>
  );
}

function Tape({ symbols, read }: { symbols: string[]; read: number }): JSX.Element {
  const from = Math.max(0, read - TAPE_REACH);
  const look = (index: number): string => (index + 1 === read ? "lit" : index < read ? "read" : "");
  return (
    <div class="tape" aria-hidden="true">
      {from > 0 && "…"}
      {symbols.slice(from, read + TAPE_REACH).map((symbol, index) => (
        <span class={look(from + index)}>
          <Visible text={symbol} />
        </span>
      ))}
      {symbols.length > read + TAPE_REACH && "…"}
    </div>
  );
}
