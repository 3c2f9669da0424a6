import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";

test("pforte rebind signs everyone out, and a program gets back in by approval", async ({
  api,
  pforte,
  mailbox,
}) => {
  const tokens = await api.join();
  const rebind = async (...options: string[]) => (await pforte.beside("rebind", ...options)).stdout;
  const login = () =>
    api.ok("POST /v1/auth/login", {
      email: ANN,
      password: PASSWORD,
      deviceToken: tokens.deviceToken,
    });

  expect(await rebind("--dry-run")).toContain("1 marked, 0 skipped, 0 failed.");
  await api.as(tokens).ok("GET /v1/auth/me");
  expect(await pforte.beside("rebind", "--tenant", "nobody")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no tenant"),
  });
  expect(await rebind("--tenant", "pforte")).toContain("0 have re-bound, 1 have yet to.");
  expect(await api.as(tokens).refusal("GET /v1/auth/me")).toBe("401 SESSION_REVOKED");
  expect(await rebind("--undo")).toContain("1 restored.");
  expect((await login()).step).toBe("done");

  await rebind("--account", " Ann@Example.com");
  const { step, flowToken } = await login();
  expect(step).toBe("approval");
  expect((await api.ok("POST /v1/auth/login/continue", { flowToken })).step).toBe("approval");
  const [token] = (await mailbox.take("Approve your sign-in")).secrets;
  expect(await api.refusal("POST /v1/auth/approve", { token, decision: "maybe" })).toBe(
    "400 VALIDATION_FAILED decision",
  );
  await api.ok("POST /v1/auth/approve", { token, decision: "approve" });
  const ann = api.as(await api.ok("POST /v1/auth/login/continue", { flowToken }));
  expect(await api.refusal("POST /v1/auth/login/continue", { flowToken })).toBe(
    "401 MFA_TOKEN_INVALID",
  );
  expect(await rebind("--status")).toBe("1 have re-bound, 0 have yet to.\n");

  const { items } = await ann.ok("GET /v1/auth/devices");
  expect(items).toHaveLength(1);
  expect(
    await ann.ok(`PATCH /v1/auth/devices/${items[0].id}`, { name: "App", trusted: false }),
  ).toMatchObject({ name: "App", trusted: false });
  expect((await ann.ok("GET /v1/auth/sessions")).items[0].risk).toMatchObject({
    score: 20,
    factors: ["new_device"],
    challenge: "approval",
  });
});
