// Prints the time from a key to the frame that shows its answer, for each view and some usual patterns.

import { box, settled, test, visit } from "../tests/browser/page";

const PATTERNS = ["(a|b)*abb", String.raw`-?[0-9]+(\.[0-9]+)?`, String.raw`\w+@\w+\.(com|org)`];
const TEXT = "On 2027-01-11 ann@example.org paid -3.50 for an abb of babb.\n".repeat(160);
const STAGES = ["tree", "nfa", "subsets", "minimal", "pattern", "run", "lazy"];
const KEYS = 10;

type Link = (pattern: string) => Record<string, string>;

const VIEWS: [string, Link][] = [
  ["match", (pattern) => ({ view: "match", pattern, text: TEXT })],
  ...STAGES.map((stage): [string, Link] => [
    stage,
    (source) => ({ view: "see", source, stage, word: "abb" }),
  ]),
  ["compare", (a) => ({ view: "compare", a, b: "[a-z]+" })],
];

/** Runs in the page. It resolves when the answer to the next key has been laid out for a frame. */
function timeNextKey(): { elapsed: Promise<number> } {
  const elapsed = new Promise<number>((resolve) => {
    const onKey = ({ timeStamp }: KeyboardEvent): void => {
      const observer = new MutationObserver(() => {
        if (document.querySelector("[aria-busy=true]")) return;
        observer.disconnect();
        requestAnimationFrame(() => {
          document.body.getBoundingClientRect();
          resolve(performance.now() - timeStamp);
        });
      });
      observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
    };
    addEventListener("keydown", onKey, { once: true, capture: true });
  });
  return { elapsed };
}

test("latency", async ({ page }) => {
  console.log(`median (worst) in ms, for ${PATTERNS.join("   ")}`);
  for (const [name, link] of VIEWS) {
    const cells = [];
    for (const pattern of PATTERNS) {
      await visit(page, link(pattern));
      await box(page, name === "compare" ? "A" : "Pattern").press("End");
      const times = [];
      for (let key = 0; key < KEYS; key++) {
        const timer = await page.evaluateHandle(timeNextKey);
        await page.keyboard.press(key % 2 ? "Backspace" : "b");
        times.push(await timer.evaluate((it) => it.elapsed));
        await settled(page);
        await page.waitForTimeout(60);
      }
      times.sort((a, b) => a - b);
      cells.push(`${times[KEYS / 2]?.toFixed(0) ?? ""} (${times[KEYS - 1]?.toFixed(0) ?? ""})`);
    }
    console.log(`| ${name} | ${cells.join(" | ")} |`);
  }
});
