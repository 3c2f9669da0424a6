import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";

test("a fault stands at its field, takes the focus, and keeps all but the password", async ({
  ann,
}) => {
  await ann.open("/register");
  await ann.fill({ email: "ann@example", password: "password123", name: '"><b>Ann</b>' });
  await ann.press("Create account");

  await expect(ann.field("email")).toHaveAccessibleDescription(/like name@example\.com/);
  await expect(ann.field("password")).toHaveAccessibleDescription(/leaked passwords/);
  await expect(ann.page.getByRole("alert")).toHaveCount(2);
  await expect(ann.field("email")).toBeFocused();
  await expect(ann.field("email")).toHaveValue("ann@example");
  await expect(ann.field("name")).toHaveValue('"><b>Ann</b>');
  await expect(ann.field("password")).toHaveValue("");
  await expect(ann.page).toHaveURL("/register");
  await ann.findsPageAccessible();

  await ann.page.reload();
  await expect(ann.page.getByRole("alert")).toHaveCount(0);
});

test("text far too long is refused with the limit, and not lost", async ({
  ann,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  const name = "Ä".repeat(5000);
  await ann.open("/register");
  await ann.fill({ email: ANN, password: PASSWORD, name });
  await ann.press("Create account");
  await expect(ann.field("name")).toHaveAccessibleDescription("Use at most 200 characters.");
  await expect(ann.field("name")).toHaveValue(name);

  await ann.fill({ password: PASSWORD, name: "Ann" });
  await ann.press("Create account");
  await ann.isAt("/verify-email");
});

test("a wrong password keeps the rest, and too many say how long to wait", async ({
  ann,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 423/);
  await ann.open("/login?next=/account/devices");
  await ann.field("remember").check();
  for (let tries = 0; tries < 3; tries++) {
    await ann.givePassword(ANN, "not my password");
    await expect(ann.field("password")).toHaveAccessibleDescription(
      "Email or password is incorrect.",
    );
  }
  await expect(ann.field("password")).toBeFocused();
  await expect(ann.field("remember")).toBeChecked();
  await expect(ann.page.locator("[name=next]")).toHaveValue("/account/devices");

  const refusal = ann.page.waitForResponse((response) => response.status() === 423);
  await ann.givePassword(ANN, "not my password");
  expect(Number((await refusal).headers()["retry-after"])).toBeGreaterThan(0);
  await ann.sees(/Too many wrong passwords\. Please wait \d+ (second|minute)/);
  await expect(ann.field("email")).toHaveValue(ANN);
});

test("wrong codes count down, and then offer a new start", async ({ ann, newPerson }) => {
  await ann.join();
  const phone = await newPerson();
  const code = await phone.askForCode(ANN, "/account/devices");
  const wrong = code === "000000" ? "111111" : "000000";
  await phone.field("trust").uncheck();
  for (const left of ["2 tries", "1 try"]) {
    await phone.giveCode(wrong);
    await expect(phone.field("code")).toHaveAccessibleDescription(
      `Invalid security code. You have ${left} left.`,
    );
    await expect(phone.field("trust")).not.toBeChecked();
  }
  await phone.giveCode(wrong);
  await phone.sees("Invalid security code.");
  await phone.findsPageAccessible();
  await phone.press("Sign in again", "link");
  await expect(phone.page).toHaveURL("/login?next=%2Faccount%2Fdevices");
});

test("in another browser the link asks for the password, or for a new one", async ({
  ann,
  newPerson,
}) => {
  const link = await ann.register();
  const phone = await newPerson();
  await phone.open(link);
  await phone.fill({ password: "not my password" });
  await phone.press("Confirm email");
  await expect(phone.field("password")).toHaveAccessibleDescription(/not the password chosen/);
  await phone.findsPageAccessible();

  await phone.press("Set a new password instead", "link");
  await phone.press("Confirm email");
  await expect(phone.field("newPassword")).toHaveAccessibleDescription(/Use at least 10/);
  await phone.fill({ newPassword: "seven quiet herons" });
  await phone.press("Confirm email");
  await expect(phone.page).toHaveURL("/login?verified=1");
  await phone.givePassword(ANN, "seven quiet herons");
  await phone.isAt("/2fa/verify");

  await ann.open(link);
  await ann.sees("This link is no longer valid");
  await ann.findsPageAccessible();
});

test("an unconfirmed user gets a new link by asking or by signing in", async ({ ann, mailbox }) => {
  await ann.register();
  await ann.page.getByText("Nothing arrived?").click();
  await expect(ann.field("email")).toHaveValue(ANN);
  await ann.press("Send a new link");
  await mailbox.take("Confirm your email");

  await ann.open("/login");
  await ann.givePassword();
  await ann.sees("You must confirm your registration first. We’ve sent you an email.");
  await ann.open((await mailbox.take("Confirm your email")).link);
  await ann.press("Confirm email");
  await ann.isAt("/account");
});

test("a form sent after the session has ended leads to sign-in and back", async ({ ann }) => {
  await ann.join();
  const tab = await ann.otherTab();
  await tab.open("/account/devices");
  await tab.page.getByRole("button", { name: /^Remove .* on / }).click();
  await tab.press("Remove device");
  await tab.isAt("/login");

  await ann.press("Save changes");
  await expect(ann.page).toHaveURL("/login?next=%2Faccount");
});

test("the language is the account's, else the switcher's, else the browser's", async ({
  ann,
  newPerson,
  mailbox,
}) => {
  await ann.join();
  const german = await newPerson({ locale: "de-AT" });
  await german.open("/register?next=/account/devices");
  await german.sees("Konto erstellen");
  await german.press("English");
  await german.sees("Create your account");
  await expect(german.page).toHaveURL("/register?next=/account/devices");
  await expect(german.page.locator("html")).toHaveAttribute("lang", "en");

  await ann.field("language").selectOption("de");
  await ann.press("Save changes");
  await ann.sees("Deine Änderungen sind gespeichert.");
  await german.open("/login");
  await german.givePassword();
  await german.giveCode((await mailbox.take("Dein Login-Code")).code);
  await german.sees("Du bist auf 2 Geräten angemeldet.");
});

test("an unknown address shows a page that leads on", async ({ ann, expectedErrors }) => {
  expectedErrors.push(/status of 404/);
  await ann.open("/no/such/page");
  await ann.sees("Page not found");
  await ann.findsPageAccessible();
  await ann.press("Go to the start page", "link");
  await ann.isAt("/login");
  await ann.open("/register/");
  await ann.isAt("/register");
});
