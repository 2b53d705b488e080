// Shows a drawing that the library has laid out, and lets it be moved and zoomed.

import { select } from "d3-selection";
import { zoom, zoomIdentity } from "d3-zoom";
import type { D3ZoomEvent } from "d3-zoom";
import type { JSX, RefObject } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

import type { DrawnState, Drawing, Pair, Stroke } from "../protocol";
import { IconButton } from "./controls";
import { colourOf, counted } from "./messages";

/** The library measures text at this size, and leaves this gap between an accept state's rings. */
const FONT_SIZE = 14;
const LINE_HEIGHT = 16;
const RING_GAP = 4;

const ZOOM_STEP = 1.3;
const PAN_STEP = 40;
const MARGIN = 20;

/** How a step wants each part shown. */
export interface Lighting {
  state(id: number): "hidden" | "plain" | "lit";
  arrow(ends: Pair): "hidden" | "plain" | "lit";
  block(id: number): number | undefined;
}

const PLAIN: Lighting = { state: () => "plain", arrow: () => "plain", block: () => undefined };

interface Camera {
  fit: () => void;
  scaleBy: (factor: number) => void;
  moveBy: (x: number, y: number) => void;
}

function useCamera(svg: RefObject<SVGSVGElement>, [width, height]: Pair): Camera {
  const behaviour = useRef(zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 8])).current;
  const isMoved = useRef(false);
  const selection = (): ReturnType<typeof select<SVGSVGElement, unknown>> =>
    select(svg.current as SVGSVGElement);

  const fit = (): void => {
    const { width: across, height: down } =
      selection().node()?.getBoundingClientRect() ?? new DOMRect();
    // The picture grows with the page's type, as it does on a projector.
    const most = parseFloat(getComputedStyle(document.documentElement).fontSize) / 10;
    const scale = Math.min((across - MARGIN) / width, (down - MARGIN) / height, most);
    const centred = zoomIdentity.translate(
      (across - scale * width) / 2,
      (down - scale * height) / 2,
    );
    if (scale > 0) behaviour.transform(selection(), centred.scale(scale));
    isMoved.current = false;
  };
  useLayoutEffect(() => {
    // The wheel scrolls the page, unless Ctrl is held or the picture has the focus.
    const isFocused = (): boolean => document.activeElement === svg.current?.parentElement;
    behaviour.filter((event: MouseEvent) =>
      event.type === "wheel" ? event.ctrlKey || isFocused() : !event.button,
    );
    behaviour.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      isMoved.current = true;
      selection().select("g").attr("transform", transform.toString());
    });
    selection().call(behaviour);
  }, []);
  useLayoutEffect(() => {
    fit();
    const observer = new ResizeObserver(() => {
      if (!isMoved.current) fit();
    });
    observer.observe(svg.current?.parentElement ?? document.body);
    return () => {
      observer.disconnect();
    };
  }, [width, height]);

  return {
    fit,
    scaleBy: (factor) => {
      behaviour.scaleBy(selection(), factor);
    },
    moveBy: (x, y) => {
      behaviour.translateBy(selection(), x, y);
    },
  };
}

interface Props {
  drawing: Drawing;
  name: string;
  lighting?: Lighting;
}

export function Diagram({ drawing, name, lighting = PLAIN }: Props): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const help = useId();
  const { fit, scaleBy, moveBy } = useCamera(svg, drawing.size);
  const [zoomIn, zoomOut] = [scaleBy.bind(null, ZOOM_STEP), scaleBy.bind(null, 1 / ZOOM_STEP)];
  const keys: Partial<Record<string, () => void>> = {
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    "0": fit,
    ArrowLeft: moveBy.bind(null, PAN_STEP, 0),
    ArrowRight: moveBy.bind(null, -PAN_STEP, 0),
    ArrowUp: moveBy.bind(null, 0, PAN_STEP),
    ArrowDown: moveBy.bind(null, 0, -PAN_STEP),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (action) event.preventDefault();
    action?.();
  };
  const start = drawing.nodes.find((node) => node.starts);
  const hasEntry = start && lighting.state(start.id) !== "hidden";

  return (
    <div class="diagram">
      <div
        class="viewport"
        role="group"
        aria-label={name}
        aria-describedby={help}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
      >
        <svg ref={svg} role="img" aria-label={description(drawing, lighting)}>
          <g font-size={FONT_SIZE}>
            <g class={`arrow ${hasEntry ? "plain" : "hidden"}`}>
              <Line stroke={drawing.entry} />
            </g>
            {drawing.arrows.map(({ ends, stroke, label, at }) => (
              <g class={`arrow ${lighting.arrow(ends)}`}>
                <Line stroke={stroke} />
                <Text at={at} text={label} />
              </g>
            ))}
            {drawing.nodes.map((node) => (
              <State node={node} lighting={lighting} />
            ))}
          </g>
        </svg>
      </div>
      <p id={help} hidden>
        The arrow keys move the picture, plus and minus zoom it, and zero fits it.
      </p>
      <div class="zoom">
        <IconButton label="Zoom out" icon="minus" onClick={zoomOut} />
        <IconButton label="Zoom in" icon="plus" onClick={zoomIn} />
        <IconButton label="Fit the diagram" icon="fit" onClick={fit} />
      </div>
    </div>
  );
}

function Line({ stroke }: { stroke: Stroke }): JSX.Element {
  return (
    <>
      <path d={stroke.path} />
      <polygon points={stroke.head} />
    </>
  );
}

function Text({ at: [x, y], text }: { at: Pair; text: string }): JSX.Element {
  return (
    <text x={x} y={y + 0.33 * FONT_SIZE}>
      {text}
    </text>
  );
}

function State({ node, lighting }: { node: DrawnState; lighting: Lighting }): JSX.Element {
  const { id, centre, radius, lines, accepts } = node;
  const [cx, cy] = centre;
  return (
    <g class={`state ${lighting.state(id)} ${colourOf(lighting.block(id))}`}>
      <circle cx={cx} cy={cy} r={radius} />
      {accepts && <circle cx={cx} cy={cy} r={radius - RING_GAP} />}
      {lines.map((line, index) => (
        <Text at={[cx, cy + (index - (lines.length - 1) / 2) * LINE_HEIGHT]} text={line} />
      ))}
    </g>
  );
}

/** The drawing in words. A small one is told in full, since it may have no table beside it. */
function description({ nodes, arrows, isMachine }: Drawing, lighting: Lighting): string {
  const shown = nodes.filter((node) => lighting.state(node.id) !== "hidden");
  if (!isMachine) return `${counted(shown.length, "node")}, as the table lists them.`;
  const names = new Map(nodes.map((node) => [node.id, node.lines.join("")]));
  const listed = (ids: number[]): string => ids.map((id) => names.get(id)).join(", ") || "none";
  const those = (has: (node: DrawnState) => boolean): string =>
    listed(shown.filter(has).map((node) => node.id));
  const moves = arrows
    .filter((arrow) => lighting.arrow(arrow.ends) !== "hidden")
    .map(({ ends: [from, to], label }) => `${listed([from])} on ${label} to ${listed([to])}`);
  const told = moves.length <= 20 ? moves.join("; ") : counted(moves.length, "arrow");
  const ends = `Start: ${those((it) => it.starts)}. Accepting: ${those((it) => it.accepts)}.`;
  return `${counted(shown.length, "state")}. ${ends} ${told}`;
}
