// Photographs every view into test-results/, to be looked at. The README's is `subsets-light.png`.

import { SCENES, test, visit } from "../tests/browser/page";

const SCREENS = {
  light: { colorScheme: "light", width: 1280, height: 800 },
  dark: { colorScheme: "dark", width: 1280, height: 800 },
  phone: { colorScheme: "light", width: 390, height: 800 },
  projector: { colorScheme: "light", width: 1920, height: 1080 },
} as const;

for (const [screen, { colorScheme, width, height }] of Object.entries(SCREENS)) {
  test(screen, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    for (const [name, link] of Object.entries(SCENES)) {
      if (process.env.SCENES?.split(",").includes(name) === false) continue;
      await visit(page, link);
      await page.screenshot({ path: `test-results/${name}-${screen}.png`, fullPage: true });
    }
  });
}
