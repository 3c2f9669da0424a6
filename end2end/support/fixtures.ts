import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type BrowserContext,
  type BrowserContextOptions,
  test as base,
  expect,
} from "@playwright/test";
import { Api } from "./api.ts";
import { Mailbox } from "./mailbox.ts";
import { PASSWORD, Person } from "./person.ts";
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
  /** After the test, none of these may be in the database or the log, nor may any mailed one. */
  secrets: string[];
  /** A browser at the started Pforte. */
  ann: Person;
  /** A program that calls it. */
  api: Api;
}

function unexpected(errors: string[], expected: RegExp[]): string[] {
  return errors.filter((error) => !expected.some((pattern) => pattern.test(error)));
}

export const test = base.extend<Options & Fixtures>({
  scripts: [true, { option: true }],

  mailbox: async ({}, use) => {
    const mailbox = new Mailbox();
    await use(mailbox);
    await mailbox.close();
  },

  installation: async ({ mailbox, expectedErrors, secrets }, use) => {
    const pforte = new Pforte(mkdtempSync(join(tmpdir(), "pforte-")), await mailbox.open());
    await use(pforte);
    await pforte.stop("SIGKILL");
    const kept = pforte.dump() + pforte.stderr;
    rmSync(pforte.folder, { recursive: true });
    const mailed = mailbox.received.flatMap((mail) => mail.secrets);
    // Six digits can be part of a hash by chance, so they count only where they stand alone.
    const isKept = (secret: string) =>
      /^\d{6}$/.test(secret) ? new RegExp(`\\b${secret}\\b`).test(kept) : kept.includes(secret);
    expect([...secrets, ...mailed].filter(isKept)).toEqual([]);
    expect(
      unexpected(pforte.stderr.match(/.*(panicked|a request failed).*/g) ?? [], expectedErrors),
    ).toEqual([]);
  },

  pforte: async ({ installation }, use) => {
    await installation.start();
    await use(installation);
  },

  api: async ({ pforte, mailbox }, use) => use(new Api(pforte, mailbox)),

  secrets: async ({}, use) => use([PASSWORD]),

  expectedErrors: async ({}, use) => use([]),

  newPerson: async ({ browser, installation, mailbox, scripts, expectedErrors, secrets }, use) => {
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
    for (const context of contexts) {
      secrets.push(
        ...(await context.cookies()).map(({ value }) => value).filter((value) => value.length > 20),
      );
    }
    await Promise.all(contexts.map((context) => context.close()));
    expect(unexpected(errors, expectedErrors)).toEqual([]);
  },

  ann: async ({ pforte: _started, newPerson }, use) => use(await newPerson()),
});

export { expect };
