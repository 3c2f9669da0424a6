import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Agency } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";

test("a backend sets a plan and reports usage, and apps see the entitlements", async ({
  installation,
  mailbox,
  secrets,
}) => {
  const agency = await Agency.open(installation, mailbox);
  const [owner, anyone] = [await agency.api(), agency.at("localhost")];
  await owner.ok("POST /v1/admin/entitlements", { name: "export", free: false, pro: true });
  const [site] = (await owner.ok("GET /v1/admin/sites")).items;
  const { key } = await owner.ok(`POST /v1/admin/sites/${site.id}/api-keys`, { name: "Backend" });
  secrets.push(key);
  const [backend, ann] = [anyone.as({ accessToken: key }), anyone.as(await anyone.join())];
  const accountId = (await ann.ok("GET /v1/auth/me")).id;

  expect(await ann.refusal("POST /v1/account/plan", { plan: "PRO" })).toBe("403 FORBIDDEN");
  expect(await ann.refusal("GET /v1/forward-auth?entitlement=export")).toBe("403 FORBIDDEN");
  await backend.ok("POST /v1/subscription", { accountId, plan: "PRO" });
  expect(await ann.ok("GET /v1/auth/me")).toMatchObject({
    plan: "PRO",
    entitlements: { export: true },
  });
  await ann.ok("GET /v1/forward-auth?entitlement=export");

  await ann.ok("POST /v1/account/limits", { monthlyCapUsd: "1.00", hardStop: true });
  const usage = (idempotencyKey: string) => ({ accountId, amountUsd: "0.60", idempotencyKey });
  expect(await ann.refusal("POST /v1/usage", usage("a"))).toBe("401 UNAUTHENTICATED");
  expect(await backend.refusal("GET /v1/admin/users")).toBe("401 UNAUTHENTICATED");
  for (const _ of [1, 2]) await backend.ok("POST /v1/usage", usage("a"));
  expect(await backend.refusal("POST /v1/usage", usage("b"))).toBe("402 SPEND_LIMIT_REACHED");
  expect(await ann.ok("POST /v1/account/limits", { monthlyCapUsd: null })).toMatchObject({
    monthlyCapUsd: null,
    spentUsd: "0.60",
  });

  expect((await ann.ok("GET /v1/account/export")).usage).toMatchObject([{ spentUsd: "0.60" }]);
  await ann.ok("DELETE /v1/account");
  expect(await anyone.refusal("POST /v1/auth/login", { email: ANN, password: PASSWORD })).toBe(
    "403 ACCOUNT_DEACTIVATED",
  );
});

test("pforte import names refused rows and exits with 1, and reads what export writes", async ({
  pforte,
}) => {
  writeFileSync(join(pforte.folder, "a.csv"), `email;name\n${ANN};=1+1\nnobody;Bob\n`);
  expect(await pforte.beside("import", "a.csv", "--dry-run")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Row 3, email: Enter an email address"),
  });
  expect((await pforte.beside("export")).stdout).toBe("");
  expect((await pforte.beside("import", "a.csv")).stdout).toContain(
    "1 imported, 0 already there, 1 refused.",
  );

  const { stdout } = await pforte.beside("export");
  expect(JSON.parse(stdout)).toMatchObject({ email: ANN, name: "=1+1" });
  writeFileSync(join(pforte.folder, "a.jsonl"), stdout);
  expect(await pforte.beside("import", "a.jsonl")).toMatchObject({
    code: 0,
    stdout: "0 imported, 1 already there, 0 refused.\n",
  });
  expect(await pforte.beside("import", "missing.csv")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("missing.csv"),
  });
});
