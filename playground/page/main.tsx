import { render } from "preact";

import { App } from "./app";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/views.css";
import "./styles/diagram.css";

// A file that misses its box would otherwise take the place of the page.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}

render(<App />, document.body);
