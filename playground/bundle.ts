// Puts the page, its worker and the library's wasm into one file. `build` runs this, and gives it
// the messages of cargo's build on standard input.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";
import type { BuildOptions } from "esbuild";

const MAX_BYTES = 3_000_000;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="none" stroke="#3b78e0" stroke-width="1.5"><circle cx="8" cy="8" r="7"/><circle cx="8" cy="8" r="4"/></svg>`;

interface Bundle {
  script: string;
  style: string;
  /** The folder of each npm package that is in it. */
  packages: string[];
}

function bundle(entry: string, define: BuildOptions["define"] = {}): Bundle {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: ["chrome123", "firefox120", "safari17.5"],
    define,
    outdir: "dist",
    write: false,
    metafile: true,
  });
  const text = (ending: string): string =>
    outputFiles.find((it) => it.path.endsWith(ending))?.text ?? "";
  const folder = (input: string): string[] =>
    /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.slice(0, 1) ?? [];
  return {
    script: text(".js"),
    style: text(".css"),
    packages: Object.keys(metafile.inputs).flatMap(folder),
  };
}

/** The licences that a copy has to carry, each once, under the names of those that have it. */
function notices(folders: string[]): string {
  const owners = new Map<string, string[]>();
  for (const folder of new Set(folders)) {
    const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying)/i.test(name));
    // Where there is a choice of MIT or Apache, the shorter is taken.
    const chosen = files.filter((name) => !/apache/i.test(name) || files.length === 1);
    for (const text of chosen.map((name) => readFileSync(join(folder, name), "utf8").trim())) {
      const owner = folder === resolve("..") ? "rxmatch" : basename(folder);
      owners.set(text, [...(owners.get(text) ?? []), owner]);
    }
  }
  const all = [...owners].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}`);
  return all.join("\n\n").replaceAll("-->", "-- >");
}

interface CargoMessage {
  manifest_path?: string;
  filenames?: string[];
}

const lines = readFileSync(0, "utf8").trim().split("\n");
const messages = lines.map((line) => JSON.parse(line) as CargoMessage);
const crates = messages.flatMap((it) => (it.manifest_path ? [dirname(it.manifest_path)] : []));
const wasm = messages.flatMap((it) => it.filenames ?? []).find((name) => name.endsWith(".wasm"));
if (!wasm) throw new Error("cargo built no wasm");
const library = gzipSync(readFileSync(wasm), { level: 9 }).toString("base64");
const { script, style, packages } = bundle("page/main.tsx", {
  WORKER_SOURCE: JSON.stringify(bundle("page/worker.ts").script),
  LIBRARY: JSON.stringify(library),
});

// The browser itself then refuses any other script, and any request.
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
];

const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Match regular expressions, see their automata step by step, and compare them.">
<title>rxmatch playground</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style}</style>
</head>
<body>
<noscript>The playground needs JavaScript. It runs in this page, and sends nothing anywhere.</noscript>
<script>${script}</script>
</body>
</html>
<!--
${notices([...crates, ...packages])}
-->
`;

const bytes = Buffer.byteLength(html);
if (bytes > MAX_BYTES) throw new Error(`the page has ${bytes} bytes, and may have ${MAX_BYTES}`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", html);
console.log(`playground/dist/index.html: ${(bytes / 1e6).toFixed(2)} MB`);
