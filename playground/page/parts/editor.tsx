// A text editor in which stretches can be marked.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { Annotation, Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import type { Extension, Range } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  WidgetType,
  highlightSpecialChars,
  keymap,
  placeholder,
} from "@codemirror/view";
import type { DecorationSet } from "@codemirror/view";
import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Pair } from "../protocol";

export interface Mark {
  span: Pair;
  look: string;
  title?: string;
}

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** With null, the marks stay as they are, and move with the text. */
  marks: Mark[] | null;
  hint: string;
  look: string;
  /** Whether Enter begins a new line. Shift and Enter always does. */
  takesLines: boolean;
  wraps?: boolean;
  handle?: RefObject<EditorView>;
}

/** Shows a stretch that has no width. */
class Caret extends WidgetType {
  constructor(private readonly look: string) {
    super();
  }

  override eq(other: Caret): boolean {
    return other.look === this.look;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("span"), { className: `${this.look} empty` });
  }
}

const setMarks = StateEffect.define<DecorationSet>();
const fromOutside = Annotation.define<true>();

const marking = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, change) =>
    change.effects.find((it) => it.is(setMarks))?.value ?? marks.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function decoration({ span: [from, to], look, title }: Mark): Range<Decoration> {
  if (from >= to) return Decoration.widget({ widget: new Caret(look) }).range(to);
  return Decoration.mark({ class: look, attributes: title ? { title } : {} }).range(from, to);
}

function settings({ label, hint, takesLines, wraps = true }: Props): Extension {
  return [
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    placeholder(hint),
    wraps ? EditorView.lineWrapping : [],
    keymap.of(takesLines ? [] : [{ key: "Enter", run: () => true }]),
  ];
}

export function Editor(props: Props): JSX.Element {
  const { value, marks, label, hint, takesLines, wraps } = props;
  const parent = useRef<HTMLDivElement>(null);
  const own = useRef<EditorView>(null);
  const view = props.handle ?? own;
  const latest = useRef(props);
  const changeable = useRef(new Compartment()).current;
  latest.current = props;

  useLayoutEffect(() => {
    const report = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((it) => it.annotation(fromOutside))) {
        latest.current.onChange(state.doc.toString());
      }
    });
    // A dropped file is for the card round the editor, which knows about encodings.
    const drop = (event: DragEvent): boolean => Boolean(event.dataTransfer?.files.length);
    const extensions = [
      changeable.of(settings(props)),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      highlightSpecialChars(),
      EditorView.domEventHandlers({ drop }),
      marking,
      report,
    ];
    const state = EditorState.create({ doc: value, extensions });
    const editor = new EditorView({ state, parent: parent.current ?? document.body });
    view.current = editor;
    return () => {
      editor.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    view.current?.dispatch({ effects: changeable.reconfigure(settings(props)) });
  }, [label, hint, takesLines, wraps]);
  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (doc && doc.toString() !== value) {
      const changes = { from: 0, to: doc.length, insert: value };
      view.current?.dispatch({ changes, annotations: fromOutside.of(true) });
    }
  }, [value]);
  useLayoutEffect(() => {
    const length = view.current?.state.doc.length ?? 0;
    const fitting = marks?.filter((mark) => mark.span[1] <= length).map(decoration);
    if (fitting) view.current?.dispatch({ effects: setMarks.of(Decoration.set(fitting, true)) });
  }, [marks]);

  return <div ref={parent} class={`editor ${props.look}`} />;
}
