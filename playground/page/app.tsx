// The frame round the views, and the address that follows them.

import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";

import { OPENING } from "./examples";
import { CopyButton } from "./parts/controls";
import { Icon } from "./parts/icons";
import { BLANK, linkTo, toFragment, withFragment } from "./state";
import type { State, View, ViewProps } from "./state";
import { Compare } from "./views/compare";
import { Exercise } from "./views/exercise";
import { Match } from "./views/match";
import { See } from "./views/see";

const TITLES: Record<View, string> = {
  match: "Match",
  see: "See",
  compare: "Compare",
  exercise: "Exercise",
};

/** Browsers refuse an address that changes too often, or is very long. */
const ADDRESS_DELAY_MS = 300;
const MAX_ADDRESS = 500_000;

/** An entry of the history also holds the other views, so that going back or reloading loses nothing. */
function record(state: State, how: "pushState" | "replaceState"): void {
  const fragment = toFragment(state.view, state[state.view]);
  try {
    history[how](state, "", `#${fragment.length > MAX_ADDRESS ? `view=${state.view}` : fragment}`);
  } catch {
    // A sandboxed frame has no history of its own. Links can still be copied.
  }
}

const restored = (fallback: State): State =>
  (history.state as State | null) ?? withFragment(fallback, location.hash);

export function App(): JSX.Element {
  const [state, setState] = useState(() => restored(OPENING));
  const { view } = state;

  useEffect(() => {
    const follow = (): void => {
      setState(restored);
    };
    addEventListener("popstate", follow);
    return () => {
      removeEventListener("popstate", follow);
    };
  }, []);
  useLayoutEffect(() => {
    document.title = `${TITLES[view]} · rxmatch playground`;
    const timer = setTimeout(record, ADDRESS_DELAY_MS, state, "replaceState");
    return () => {
      clearTimeout(timer);
    };
  }, [state]);

  const go = (next: State): void => {
    record(state, "replaceState");
    record(next, "pushState");
    setState(next);
  };
  const props = <V extends View>(name: V): ViewProps<V> => ({
    state: state[name],
    change: (changes) => {
      setState((old) => ({ ...old, [name]: { ...old[name], ...changes } }));
    },
    open: (to, fields) => {
      go({ ...state, view: to, [to]: { ...BLANK[to], ...fields } });
    },
  });
  const hasExercise = view === "exercise" || state.exercise.key !== "";
  const tabs = (Object.keys(TITLES) as View[]).filter((it) => it !== "exercise" || hasExercise);

  return (
    <>
      <header class="top">
        <h1>
          <Icon name="logo" />
          rxmatch <span>playground</span>
        </h1>
        <nav aria-label="Views">
          {tabs.map((tab) => (
            <a
              href={`#view=${tab}`}
              aria-current={tab === view ? "page" : undefined}
              onClick={(event) => {
                event.preventDefault();
                if (tab !== view) go({ ...state, view: tab });
              }}
            >
              {TITLES[tab]}
            </a>
          ))}
        </nav>
        <div class="actions">
          <CopyButton label="Copy link" icon="link" text={() => linkTo(view, state[view])} />
          <ThemeButton />
        </div>
      </header>
      <main>
        {view === "match" && <Match {...props("match")} />}
        {view === "see" && <See {...props("see")} />}
        {view === "compare" && <Compare {...props("compare")} />}
        {view === "exercise" && <Exercise {...props("exercise")} />}
      </main>
      <footer>Everything runs in this page. Nothing that you type is sent anywhere.</footer>
    </>
  );
}

function ThemeButton(): JSX.Element {
  const [chosen, setChosen] = useState<"light" | "dark" | null>(null);
  const isDark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = chosen ?? "";
  }, [chosen]);
  const label = isDark ? "Use light colours" : "Use dark colours";
  return (
    <button
      class="icon"
      aria-label={label}
      title={label}
      onClick={() => setChosen(isDark ? "light" : "dark")}
    >
      <Icon name="theme" />
    </button>
  );
}
