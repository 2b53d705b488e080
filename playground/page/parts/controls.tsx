// Buttons, switches and fields.

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";

import { Icon } from "./icons";
import type { IconName } from "./icons";

interface Control<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
}

type Options<T extends string> = Partial<Record<T, string>>;

const entries = <T extends string>(options: Options<T>): [T, string][] =>
  Object.entries(options) as [T, string][];

/** One of a few values, as radio buttons that look like one switch. */
export function Choice<T extends string>(props: Control<T> & { options: Options<T> }): JSX.Element {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={props.label}>
      {entries(props.options).map(([value, text]) => (
        <label>
          <input
            type="radio"
            name={name}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
          />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}

export function Select<T extends string>(props: Control<T> & { options: Options<T> }): JSX.Element {
  return (
    <label class="field">
      <span>{props.label}</span>
      <select
        value={props.value}
        onChange={(event) => props.onChange(event.currentTarget.value as T)}
      >
        {entries(props.options).map(([value, text]) => (
          <option value={value}>{text}</option>
        ))}
      </select>
    </label>
  );
}

export function Check(props: Control<boolean> & { sign?: string }): JSX.Element {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.value}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
      {props.sign && <code aria-hidden="true">{props.sign}</code>}
    </label>
  );
}

export function Field(props: Control<string> & { hint?: string; look?: string }): JSX.Element {
  return (
    <label class={`field ${props.look ?? ""}`}>
      <span>{props.label}</span>
      <input
        type="text"
        value={props.value}
        placeholder={props.hint}
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        autocorrect="off"
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
    </label>
  );
}

interface IconButtonProps {
  label: string;
  icon: IconName;
  isIdle?: boolean;
  onClick: () => void;
}

/** An idle button keeps the focus, which a disabled one would drop. */
export function IconButton({ label, icon, isIdle, onClick }: IconButtonProps): JSX.Element {
  return (
    <button class="icon" aria-label={label} title={label} aria-disabled={isIdle} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

export function CopyButton(props: {
  label: string;
  icon?: IconName;
  text: () => string;
}): JSX.Element {
  const [isCopied, setCopied] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setCopied, 1500, false);
    return () => {
      clearTimeout(timer);
    };
  }, [isCopied]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(props.text());
      setCopied(true);
    } catch {
      // A page that is served without TLS has no clipboard.
      prompt("Copy this:", props.text());
    }
  };
  return (
    <button class="copy" onClick={() => void copy()}>
      <Icon name={props.icon ?? "copy"} />
      <span aria-live="polite">{isCopied ? "Copied" : props.label}</span>
    </button>
  );
}

export function Examples<T>(props: {
  all: [string, T][];
  onPick: (fields: T) => void;
}): JSX.Element {
  return (
    <div class="examples" role="group" aria-label="Examples">
      <span aria-hidden="true">Examples</span>
      {props.all.map(([name, fields]) => (
        <button onClick={() => props.onPick(fields)}>{name}</button>
      ))}
    </div>
  );
}

interface CardProps {
  title: string;
  /** What goes beside the title. */
  tools?: ComponentChildren;
  look?: string;
  children: ComponentChildren;
}

export function Card({ title, tools, look, children }: CardProps): JSX.Element {
  const id = useId();
  return (
    <section class={`card ${look ?? ""}`} aria-labelledby={id}>
      <div class="card-top">
        <h2 id={id}>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}
