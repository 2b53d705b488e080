import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import { test as plain, expect } from "@playwright/test";
import axe from "axe-core";

import { ADDRESS, SCENES, test, visit } from "./page";

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  test(`every view passes axe and fits: ${colorScheme}, ${width} pixels`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    for (const [name, link] of Object.entries(SCENES)) {
      await visit(page, link);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate<axe.AxeResults>(
        "axe.run({ resultTypes: ['violations'] })",
      );
      const faults = violations.flatMap((it) => it.nodes.map((node) => `${it.id}: ${node.html}`));
      expect.soft(faults, name).toEqual([]);
      expect.soft(await page.evaluate("document.documentElement.scrollWidth"), name).toBe(width);
    }
  });
}

plain("a static host is asked for the one file", async ({ page }) => {
  const asked: unknown[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(readFileSync(new URL(ADDRESS)));
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/any/where.html`);
  await expect(page.locator(".state")).toHaveCount(4);
  server.close();
  expect(asked).toEqual(["/any/where.html"]);
});
