// Opens the built page from the disk. A test fails if the page throws, or asks the network for anything.

import { test as base, expect } from "@playwright/test";
import type { Locator, Page } from "@playwright/test";

export const ADDRESS = new URL("../../dist/index.html", import.meta.url).href;

export const test = base.extend({
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (it) => /^(file|blob|data):/.test(it.url()) || faults.push(it.url()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    await use(page);
    expect(faults).toEqual([]);
  },
});

export async function settled(page: Page): Promise<void> {
  await page.locator("main").waitFor();
  await expect(page.locator("[aria-busy=true], [data-rough=true], .waiting")).toHaveCount(0);
}

export async function visit(page: Page, fields: Record<string, string> = {}): Promise<void> {
  await page.goto("about:blank");
  await page.goto(`${ADDRESS}#${new URLSearchParams(fields).toString()}`);
  await settled(page);
}

export const box = (page: Page, name: string): Locator =>
  page.getByRole("textbox", { name, exact: true });

export const button = (page: Page, name: string): Locator =>
  page.getByRole("button", { name, exact: true });

const THIRDS = "       0   1\n->* r0  r0  r1\n    r1  r2  r0\n    r2  r1  r2";
const see = { view: "see", source: "(a|b)*abb", word: "ababb" };

/** A link to each view, and to each kind of message. */
export const SCENES: Record<string, Record<string, string>> = {
  opening: {},
  match: { view: "match" },
  "match-error": { view: "match", pattern: "(\\w+)@[z-a]", text: "ann@example.org" },
  tree: { ...see, stage: "tree" },
  nfa: { ...see, stage: "nfa", step: "4" },
  subsets: { ...see, stage: "subsets", step: "7" },
  rounds: { ...see, stage: "minimal", step: "2" },
  elimination: { ...see, stage: "pattern", step: "4" },
  run: { view: "see", source: THIRDS, syntax: "machine", stage: "run", word: "1001", step: "3" },
  lazy: { view: "see", source: "[ab]*a[ab]{14}", stage: "lazy", word: "bbbbbab" },
  large: { view: "see", source: "Σ*1Σ^6 . 0", syntax: "textbook" },
  compare: { view: "compare" },
  exercise: {
    view: "exercise",
    task: "Accept the binary words that end in 01.",
    key: btoa("[01]*01"),
    alphabet: "01",
    syntax: "textbook",
    answer: "(0+1)*1",
  },
};
