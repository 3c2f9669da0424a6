import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type BrowserContext,
  type BrowserContextOptions,
  test as base,
  expect,
} from "@playwright/test";
import { Mailbox } from "./mailbox.ts";
import { Person } from "./person.ts";
import { Pforte } from "./pforte.ts";

export interface Options {
  scripts: boolean;
}

interface Fixtures {
  mailbox: Mailbox;
  /** Not started yet, and set to send to `mailbox`. */
  installation: Pforte;
  /** `installation`, started. */
  pforte: Pforte;
  /** Opens a browser of its own. The test fails if that logs an error that is not expected. */
  newPerson: (options?: BrowserContextOptions) => Promise<Person>;
  expectedErrors: RegExp[];
  /** A browser at the started Pforte. */
  ann: Person;
}

export const test = base.extend<Options & Fixtures>({
  scripts: [true, { option: true }],

  mailbox: async ({}, use) => {
    const mailbox = new Mailbox();
    await use(mailbox);
    await mailbox.close();
  },

  installation: async ({ mailbox }, use) => {
    const pforte = new Pforte(mkdtempSync(join(tmpdir(), "pforte-")), await mailbox.open());
    await use(pforte);
    await pforte.stop("SIGKILL");
    rmSync(pforte.folder, { recursive: true });
    expect(pforte.stderr).not.toMatch(/panicked|a request failed/);
  },

  pforte: async ({ installation }, use) => {
    await installation.start();
    await use(installation);
  },

  expectedErrors: async ({}, use) => use([]),

  newPerson: async ({ browser, installation, mailbox, scripts, expectedErrors }, use) => {
    const contexts: BrowserContext[] = [];
    const errors: string[] = [];
    await use(async (options) => {
      const context = await browser.newContext({
        baseURL: installation.url,
        javaScriptEnabled: scripts,
        ...options,
      });
      context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      context.on("weberror", (error) => errors.push(`${error.error()}`));
      contexts.push(context);
      return new Person(await context.newPage(), mailbox, scripts);
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(
      errors.filter((error) => !expectedErrors.some((expected) => expected.test(error))),
    ).toEqual([]);
  },

  ann: async ({ pforte: _started, newPerson }, use) => use(await newPerson()),
});

export { expect };
