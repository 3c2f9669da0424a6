import { defineConfig } from "@playwright/test";
import type { Options } from "./support/fixtures.ts";

export default defineConfig<Options>({
  testDir: "tests",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    launchOptions: {
      executablePath: process.env.CHROMIUM,
      // Every test host is this machine, and no other name resolves.
      args: [
        "--host-resolver-rules=MAP *.test 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    },
  },
  projects: [
    { name: "scripts on", testDir: "tests/pages" },
    { name: "scripts off", testDir: "tests/pages", use: { scripts: false } },
    { name: "hydration", testDir: "tests/hydration" },
    { name: "server", testDir: "tests/server" },
    { name: "api", testDir: "tests/api" },
  ],
});
