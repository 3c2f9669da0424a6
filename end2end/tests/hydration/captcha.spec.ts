import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { test as base, expect } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { freePort, type Pforte } from "../../support/pforte.ts";

/** Stands in for Turnstile's script: `render` adds the field with a fresh token. */
const WIDGET = `window.turnstile = { render(container, options) {
  const input = Object.assign(document.createElement("input"), { type: "hidden", name: options["response-field-name"] });
  input.value = [options.sitekey, options.action, Math.random()].join(":");
  container.append(input);
} }`;

const test = base.extend<{ guarded: Pforte }>({
  guarded: async ({ installation }, use) => {
    const spent = new Set<string>();
    const siteverify = createServer(async (request, reply) => {
      const { secret, response } = (await json(request)) as { secret: string; response: string };
      const [sitekey, action] = response.split(":");
      const success = secret === "secret" && sitekey === "site" && !spent.has(response);
      spent.add(response);
      reply.end(
        JSON.stringify({
          success,
          action,
          hostname: "localhost",
          "error-codes": success ? [] : ["timeout-or-duplicate"],
        }),
      );
    });
    const port = await freePort();
    await once(siteverify.listen(port, "127.0.0.1"), "listening");
    await installation.start({
      TURNSTILE_SITE_KEY: "site",
      TURNSTILE_SECRET_KEY: "secret",
      TURNSTILE_VERIFY_URL: `http://127.0.0.1:${port}`,
    });
    await use(installation);
    siteverify.close().closeAllConnections();
  },
});

test("the widget appears where it is needed, also without a reload", async ({
  guarded: _started,
  newPerson,
}) => {
  const ann = await newPerson();
  await ann.page.route("https://challenges.cloudflare.com/**", (route) =>
    route.fulfill({ contentType: "text/javascript", body: WIDGET }),
  );
  const solved = ann.page.locator("[name=captchaToken]");
  await ann.open("/login");
  await ann.press("Create an account", "link");
  for (const password of ["short", PASSWORD]) {
    await expect(solved).toHaveCount(1);
    await ann.fill({ email: ANN, password });
    await ann.press("Create account");
  }
  await ann.isAt("/verify-email");

  await ann.open("/login");
  for (let tries = 0; tries < 3; tries++) {
    await expect(solved).toHaveCount(0);
    await ann.givePassword(`user${tries}@example.com`);
  }
  await expect(solved).toHaveCount(1);
  await ann.givePassword();
  await ann.sees("You must confirm your registration first.");
});

test.describe("with scripts off", () => {
  test.use({ scripts: false });

  test("the page says that it needs them", async ({ guarded: _started, newPerson }) => {
    const ann = await newPerson();
    await ann.open("/register");
    await ann.sees("needs JavaScript");
    await ann.fill({ email: ANN, password: PASSWORD });
    await ann.press("Create account");
    await ann.sees("Captcha required.");
  });
});
