import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

const folders = (process.env.PATH ?? "").split(delimiter);
const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  folders.map((folder) => join(folder, name)),
);

export default defineConfig({
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { launchOptions: { executablePath: process.env.CHROMIUM ?? candidates.find(existsSync) } },
  projects: [
    { name: "tests", testDir: "tests/browser" },
    { name: "tools", testDir: "tools", testMatch: "*.ts" },
  ],
});
