import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";

function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

test("what is typed before the WASM has loaded stays, and submits", async ({ ann }) => {
  await ann.join();
  await ann.press("Sign out");
  const wasm = gate();
  await ann.page.route("**/*.wasm", (route) => wasm.opened.then(() => route.continue()));
  await ann.page.goto("/login", { waitUntil: "domcontentloaded" });
  await ann.fill({ email: ANN, password: PASSWORD });
  await ann.field("remember").check();
  await expect(ann.page.getByRole("button", { name: "Show" })).toBeHidden();

  wasm.open();
  await expect(ann.page.getByRole("button", { name: "Show" })).toBeVisible();
  await expect(ann.field("remember")).toBeChecked();
  await ann.press("Sign in");
  await ann.isAt("/account");
});

test("the password can be shown and hidden", async ({ ann }) => {
  await ann.open("/login");
  await ann.press("Create an account", "link");
  await ann.fill({ password: PASSWORD });
  for (const [name, type] of [
    ["Show", "text"],
    ["Hide", "password"],
  ] as const) {
    await ann.page.getByRole("button", { name }).click();
    await expect(ann.field("password")).toHaveAttribute("type", type);
    await expect(ann.field("password")).toHaveValue(PASSWORD);
  }
});

test("forms, links and Back need no reload", async ({ ann }) => {
  await ann.join();
  let loads = 0;
  ann.page.on("load", () => loads++);
  await ann.press("Devices", "link");
  await expect(ann.page).toHaveTitle("Devices · Pforte");
  await expect(ann.page.getByRole("heading", { level: 1 })).toBeFocused();
  await ann.page.goBack();
  await expect(ann.page).toHaveTitle("Account · Pforte");
  await ann.press("Sign out");
  await ann.givePassword(ANN, "not my password");
  await ann.givePassword();
  await ann.isAt("/account");
  expect(loads).toBe(0);
});

test("a form is busy while it is sent, and keeps everything if the network fails", async ({
  ann,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_FAILED/);
  const network = gate();
  await ann.page.route("**/api/register", (route) => network.opened.then(() => route.abort()), {
    times: 1,
  });
  await ann.open("/register");
  await ann.fill({ email: ANN, password: PASSWORD });
  await ann.field("password").press("Enter");
  await expect(ann.page.locator("form[aria-busy=true]")).toBeVisible();

  network.open();
  await expect(ann.page.getByRole("alert")).toContainText("couldn’t reach the server");
  await expect(ann.page.locator("form[aria-busy]")).toHaveCount(0);
  await ann.press("Create account");
  await ann.isAt("/verify-email");
});

test("times are shown in the reader's zone", async ({ pforte: _started, newPerson }) => {
  const timeZone = "Asia/Kolkata";
  const ann = await newPerson({ timezoneId: timeZone, locale: "en-GB" });
  await ann.join();
  const time = ann.page.locator("time");
  const at = new Date((await time.getAttribute("datetime")) ?? "");
  await expect(time).toContainText(
    at.toLocaleTimeString("en-GB", { timeZone, timeStyle: "short" }),
  );
});

test("/login is within its weight budget", async ({ ann }) => {
  const sizes: Promise<[string, number]>[] = [];
  ann.page.on("requestfinished", (request) => {
    sizes.push(request.sizes().then(({ responseBodySize }) => [request.url(), responseBodySize]));
  });
  await ann.open("/login");
  await ann.page.waitForLoadState("networkidle");

  const files = await Promise.all(sizes);
  const isCode = (url: string) => /\.(js|wasm)$/.test(url);
  const weight = (code: boolean) =>
    files.filter(([url]) => isCode(url) === code).reduce((sum, [, size]) => sum + size, 0);
  console.log(`/login: ${weight(false)} bytes of HTML and CSS, ${weight(true)} of WASM and script`);
  expect(files.filter(([url]) => isCode(url))).toHaveLength(2);
  expect(weight(false)).toBeLessThanOrEqual(20_000);
  expect(weight(true)).toBeLessThanOrEqual(250_000);
});

test("the strength meter follows the typing", async ({ ann }) => {
  await ann.open("/register");
  for (const [password, reading] of [
    ["password123", /leaked/],
    ["abcabcabcabc", /Easy to guess/],
    [PASSWORD, /Strong/],
  ] as const) {
    await ann.fill({ password });
    await expect(ann.page.locator(".meter")).toHaveText(reading);
  }
});

test("the authenticator's key can be copied", async ({ pforte: _started, newPerson }) => {
  const ann = await newPerson({ permissions: ["clipboard-read", "clipboard-write"] });
  await ann.join();
  await ann.open("/2fa/setup");
  await ann.page.getByRole("button", { name: "Copy key" }).click();
  await ann.sees("Copied");
  const shown = await ann.page.locator("code").innerText();
  expect(await ann.page.evaluate(() => navigator.clipboard.readText())).toBe(
    shown.replaceAll(" ", ""),
  );
});
