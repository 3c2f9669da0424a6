import { defineConfig } from "@playwright/test";

export default defineConfig({
  workers: 1,
  timeout: 1_800_000,
  reporter: "list",
  outputDir: "../test-results",
});
