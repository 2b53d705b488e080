import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { box, button, settled, test, visit } from "./page";

const CONTAINS = "0 1 ε\n->q1 q1 {q1,q2} -\nq2 q3 - q3\nq3 - q4 -\n*q4 q4 q4 -";

test("it opens on a drawn example, and every other is a click away", async ({ page }) => {
  await visit(page);
  await expect(page.locator(".state")).toHaveText(["q0", "q1", "q2", "q3"]);
  for (const view of ["See", "Match", "Compare"]) {
    await page.getByRole("link", { name: view }).click();
    for (const example of await page.locator(".examples button").all()) {
      await example.click();
      await settled(page);
      await expect(page.locator(".problem, .excuse")).toHaveCount(0);
      await expect(page.locator(".state, .found").first()).toBeVisible();
    }
  }
});

test("matches, groups and the replacement follow the typing", async ({ page }) => {
  await visit(page, { view: "match", text: "😀 Ann=1 bob=22" });
  await box(page, "Pattern").pressSequentially("([a-z]+)=(?<n>\\d+)");
  await expect(page.locator(".found")).toHaveText(["nn=1", "bob=22"]);
  await page.getByLabel("Ignore case").check();
  await expect(page.locator(".editor .group")).toHaveText(["Ann", "1", "bob", "22"]);
  await page.getByLabel("Replace", { exact: true }).check();
  await box(page, "With").fill("$n:$1");
  await expect(page.getByLabel("The text after replacing")).toHaveText("😀 1:Ann 22:bob");
  await expect(page.getByLabel("Rust code")).toContainText(".case_insensitive(true)");
  await page.getByLabel("Shell", { exact: true }).check();
  await expect(page.getByLabel("Shell code")).toContainText("rxmatch --multiline -o --replace=");
  await box(page, "Pattern").fill("é[z-a]");
  await expect(page.locator(".fault")).toHaveText("z-a");
  await expect(page.locator(".problem")).toContainText(/runs backwards.*\^\^\^.*Swap its ends/s);
  await expect(page.locator(".found")).toHaveCount(0);
});

test("each stage steps forwards and back", async ({ page }) => {
  await visit(page);
  const shown = page.locator(".state:not(.hidden)");
  for (const [stage, first, last] of [
    ["Syntax tree", 1, 8],
    ["ε-NFA", 2, 11],
    ["Subset construction", 1, 5],
    ["Minimal DFA", 5, 4],
    ["Back to a pattern", 6, 2],
    ["Lazy DFA", 1, 4],
  ] as const) {
    await button(page, stage).click();
    await settled(page);
    await expect(shown).toHaveCount(last);
    await button(page, "First step").click();
    await expect(shown).toHaveCount(first);
    const caption = await page.locator(".caption").innerText();
    await button(page, "Step forward").click();
    await expect(page.locator(".caption")).not.toHaveText(caption);
    await button(page, "Step back").click();
    await expect(page.locator(".caption")).toHaveText(caption);
  }
});

test("a run lights its live states, and works from the keyboard", async ({ page }) => {
  await visit(page, {
    view: "see",
    source: CONTAINS,
    syntax: "machine",
    stage: "run",
    word: "011",
  });
  await expect(page.locator(".caption")).toContainText("accepted");
  await page.getByRole("slider").press("Home");
  await expect(page.locator(".state.lit")).toHaveText(["q1"]);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(page.locator(".state.lit")).toHaveText(["q1", "q2", "q3"]);
  await box(page, "Word").focus();
  await page.keyboard.press("Shift+Tab");
  await expect(button(page, "Lazy DFA")).toBeFocused();
  await box(page, "Machine").press("Tab");
  await expect(box(page, "Alphabet")).toBeFocused();
});

test("a diagram pans, zooms and is saved", async ({ page }) => {
  await visit(page);
  const place = async () =>
    (await page.locator(".state").first().boundingBox()) ?? { x: NaN, width: NaN };
  const fitted = await place();
  await page.locator(".viewport").press("+");
  expect((await place()).width).toBeCloseTo(fitted.width * 1.3, 0);
  await button(page, "Fit the diagram").click();
  await page.locator(".viewport").hover({ position: { x: 20, y: 20 } });
  await page.mouse.down();
  await page.locator(".viewport").hover({ position: { x: 70, y: 20 } });
  await page.mouse.up();
  expect((await place()).x).toBeCloseTo(fitted.x + 50, 0);
  for (const [name, file, opening] of [
    ["SVG", "minimal.svg", /^<svg.*>q3</s],
    ["TikZ", "minimal.tex", /^\\documentclass.*q_\{3\}/s],
    ["JFLAP", "minimal.jff", /^<\?xml.*name="q3"/s],
  ] as const) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      button(page, name).click(),
    ]);
    expect(download.suggestedFilename()).toBe(file);
    expect(readFileSync(await download.path(), "utf8")).toMatch(opening);
  }
});

test("two languages are compared, and a file can be dropped or opened", async ({ page }) => {
  await visit(page, { view: "compare", a: "[01]*11[01]*", b: "0" });
  await expect(page.locator(".says h2")).toHaveText("A and B are apart");
  const utf16 = [...Buffer.from(`\uFEFF${CONTAINS.replaceAll("\n", "\r\n")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "answer.txt"));
    return transfer;
  }, utf16);
  await box(page, "B").dispatchEvent("drop", { dataTransfer });
  await expect(page.locator(".says h2")).toHaveText("A is inside B");
  await expect(page.locator(".witnesses dd")).toHaveText(["no word", "11", "101"]);

  const picker = page.locator("input[type=file]").last();
  await picker.setInputFiles({
    name: "x.png",
    mimeType: "image/png",
    buffer: Buffer.from([137, 80, 255]),
  });
  await expect(page.locator(".problem")).toContainText("x.png");
  await expect(box(page, "B")).toContainText("q4");
  await picker.setInputFiles("../docs/examples/choice.jff");
  await page.getByLabel("Labels").selectOption("choice");
  await expect(page.locator(".samples dd").nth(2)).toHaveText("a b");
});

test("the address holds what is on screen, and Back undoes an example", async ({
  page,
  context,
}) => {
  await visit(page);
  await box(page, "Pattern").fill("(é|&#%)+ ");
  await button(page, "ε-NFA").click();
  await settled(page);
  await button(page, "First step").click();
  await expect(page).toHaveURL(/step=1/);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(other.locator(".caption")).toHaveText(await page.locator(".caption").innerText());
  expect(await box(other, "Pattern").textContent()).toBe("(é|&#%)+ ");
  await other.close();
  await button(page, "Turnstile").click();
  await page.goBack();
  await expect(box(page, "Pattern")).toHaveText("(é|&#%)+");
  await page.evaluate(() => (location.hash = "view=see&source=xyz&stage=no&step=-4&syntax=%FF"));
  await expect(page.locator(".arrow text")).toHaveText(["x", "y", "z"]);
});

test("an exercise hides its key and answers with a counterexample", async ({ page }) => {
  await visit(page, { view: "compare", a: "Σ*01", aSyntax: "textbook", alphabet: "01" });
  await box(page, "Task").fill("End in zero and one.");
  await button(page, "Try it").click();
  const link = page.url();
  expect(decodeURIComponent(link)).not.toContain("Σ");
  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.locator(".task")).toHaveText("End in zero and one.");
  await box(page, "Your answer").fill("[01]*1");
  await expect(page.locator(".says")).toContainText("It accepts 1, which it should reject.");
  await box(page, "Your answer").fill("(0|1)*01");
  await expect(page.locator(".says h2")).toHaveText("Correct");
  await expect(page.locator("main")).not.toContainText("Σ*01");
  await visit(page, { view: "exercise", key: "!" });
  await expect(page.locator(".problem")).toContainText("cut short");
});

test("a blow-up gets a message, and the page goes on", async ({ page }) => {
  await visit(page, { view: "see", source: "[ab]*a[ab]{20}" });
  await expect(page.locator(".problem")).toContainText("blows up");
  await expect(box(page, "Pattern")).toHaveText("[ab]*a[ab]{20}");
  await box(page, "Pattern").fill("[ab]*a[ab]{7}");
  await expect(page.locator(".excuse")).toContainText("too large to draw");
  await box(page, "Pattern").fill("(a?){900}[ab]*a[ab]{900}");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("ab");
  await expect(page.locator(".state")).toHaveCount(3);
  await box(page, "Pattern").fill("(".repeat(5000));
  await expect(page.locator(".problem")).toBeVisible();
});

test("text from a pattern, a file or a link stays text", async ({ page }) => {
  const text = "<img src=x onerror=alert(1)></script></text>";
  const machine = JSON.stringify({
    states: [text],
    alphabet: [text],
    start: text,
    accept: [text],
    transitions: { [text]: { [text]: text } },
  });
  const links: Record<string, string>[] = [
    { view: "match", pattern: "<.*", text, replaces: "true", replacement: text },
    { view: "match", pattern: `${text}(` },
    { view: "see", source: machine, syntax: "machine", stage: "run", word: text },
    { view: "compare", a: machine, aSyntax: "machine", b: "<.*" },
    { view: "exercise", task: text, key: btoa("a") },
  ];
  for (const link of links) {
    await visit(page, link);
    await expect(page.locator("main")).toContainText(text);
    await expect(page.locator("main img[src], main script")).toHaveCount(0);
  }
});
