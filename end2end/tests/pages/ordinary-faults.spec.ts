import { once } from "node:events";
import { createServer } from "node:http";
import { test as base, expect } from "../../support/fixtures.ts";
import { ANN, BOB, PASSWORD } from "../../support/person.ts";
import { freePort } from "../../support/pforte.ts";

const test = base.extend<{ otherSite: string }>({
  // Shows whatever HTML its query holds.
  otherSite: async ({}, use) => {
    const server = createServer((request, response) => {
      const html = new URL(request.url ?? "", "http://other.test").searchParams.get("html");
      response
        .writeHead(200, { "content-type": "text/html" })
        .end(html ?? "<main>The other site</main>");
    });
    const port = await freePort();
    await once(server.listen(port, "127.0.0.1"), "listening");
    await use(`http://other.test:${port}`);
    server.close().closeAllConnections();
  },
});

test("a mail filter opens the link before the user does", async ({ ann, newPerson }) => {
  const link = await ann.register();
  const filter = await newPerson();
  expect((await filter.page.request.head(link)).status()).toBe(200);
  await filter.open(link);
  await ann.open(link);
  await ann.open(link);
  await ann.press("Confirm email");
  await ann.isAt("/account");
});

test("the address, the code and Resend are forgiving", async ({ ann, newPerson, mailbox }) => {
  await ann.join();
  const phone = await newPerson();
  const first = await phone.askForCode(" Ann@Example.COM ");
  await phone.press("Resend code");
  await mailbox.take("Your login code");
  await phone.giveCode(`${first.slice(0, 3)} ${first.slice(3)}\u00a0`);
  await phone.isAt("/account");
});

test("Bob is signed in and opens Ann's link", async ({ ann, newPerson }) => {
  const bob = await newPerson();
  await bob.join(BOB, "Bob");
  await bob.open(await ann.register(ANN, "Ann"));
  await bob.fill({ password: PASSWORD });
  await bob.press("Confirm email");
  await bob.sees("You can sign in now");

  await bob.open("/account");
  await bob.sees(BOB);
  await expect(bob.field("name")).toHaveValue("Bob");
});

test("a link from webmail finds the user signed in, but a form there is refused", async ({
  ann,
  pforte,
  otherSite,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 403/);
  await ann.join();
  const html = `<a href="${pforte.url}/account">Open</a><form method="post" action="${pforte.url}/api/sign-out"><button>Win</button></form>`;
  const webmail = `${otherSite}/?${new URLSearchParams({ html })}`;
  await ann.page.goto(webmail);
  await ann.press("Win");
  await ann.sees("You don’t have permission to perform this action.");

  await ann.page.goto(webmail);
  await ann.press("Open", "link");
  await ann.sees(ANN);
});

test("the user lands on an allowed return URL, and on no other", async ({
  installation,
  newPerson,
  otherSite,
}) => {
  await installation.start({ ALLOWED_ORIGINS: otherSite });
  const ann = await newPerson();
  await ann.join();
  for (const [next, landing] of [
    ["https://stranger.example/", `${installation.url}/account`],
    [`${otherSite}/cart`, `${otherSite}/cart`],
  ] as const) {
    await ann.press("Sign out");
    await ann.open(`/login?${new URLSearchParams({ next })}`);
    await ann.givePassword();
    await expect(ann.page).toHaveURL(landing);
  }
});

test("a double click sends one mail and leads on", async ({ ann, newPerson, mailbox }) => {
  await ann.open("/register");
  await ann.fill({ email: ANN, password: PASSWORD });
  await ann.page.getByRole("button", { name: "Create account" }).dblclick({ delay: 10 });
  await ann.isAt("/verify-email");
  await ann.open((await mailbox.take("Confirm your email")).link);
  await ann.page.getByRole("button", { name: "Confirm email" }).dblclick();
  await ann.isAt("/account");
  await mailbox.take("Welcome to Pforte");

  const phone = await newPerson();
  await phone.open("/login");
  await phone.fill({ email: ANN, password: PASSWORD });
  await phone.page.getByRole("button", { name: "Sign in" }).dblclick({ delay: 10 });
  await phone.isAt("/2fa/verify");
  await phone.giveCode((await mailbox.take("Your login code")).code);
  await phone.isAt("/account");
  expect(mailbox.received).toHaveLength(3);
});

test("Back and a second tab send one mail and lead on", async ({ ann, newPerson, mailbox }) => {
  await ann.join();
  const phone = await newPerson();
  const tab = await phone.otherTab();
  await tab.open("/account/devices");
  const code = await phone.askForCode();
  await phone.page.goBack();
  await phone.sees("Welcome back");
  await phone.givePassword();
  await tab.givePassword();

  await phone.giveCode(code);
  await phone.isAt("/account");
  await phone.page.goBack();
  await phone.sees(/Your details/);
  await tab.giveCode(code);
  await tab.isAt("/account/devices");
  expect(mailbox.count("Your login code")).toBe(1);
});

test("two tabs wait for two accounts' codes", async ({ ann, newPerson }) => {
  await ann.join(ANN);
  await ann.join(BOB);
  const first = await newPerson();
  const second = await first.otherTab();
  const [annsCode, bobsCode] = [await first.askForCode(ANN), await second.askForCode(BOB)];
  await first.giveCode(annsCode);
  await first.sees(ANN);
  await second.giveCode(bobsCode);
  await second.sees(BOB);
});

test("the site is on the office network, without TLS", async ({ installation, newPerson }) => {
  installation.port = await freePort();
  await installation.start({ APP_URL: `http://intranet.test:${installation.port}` });
  const ann = await newPerson();
  await ann.join();
  await ann.press("Sign out");
  await ann.givePassword();
  await ann.isAt("/account");
});
