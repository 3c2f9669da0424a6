import type { BrowserContextOptions } from "@playwright/test";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, type Person } from "../../support/person.ts";
import type { Pforte } from "../../support/pforte.ts";

const at = (ip: string) => ({ extraHTTPHeaders: { "x-forwarded-for": ip } });

async function londonAndSanDiego(
  installation: Pforte,
  newPerson: (options: BrowserContextOptions) => Promise<Person>,
): Promise<[Person, Person]> {
  await installation.start({
    TRUSTED_PROXIES: "127.0.0.1",
    MAXMIND_PATH: installation.writeSampleGeoIp(),
  });
  const london = await newPerson(at("81.2.69.142"));
  await london.join();
  return [london, await newPerson(at("2001:480::1"))];
}

test("a sign-in from far away waits, and goes on by itself once approved", async ({
  installation,
  newPerson,
}) => {
  const [london, sanDiego] = await londonAndSanDiego(installation, newPerson);
  await london.press("Sign out");
  const link = await sanDiego.askForApproval(ANN, "/account/devices");
  await sanDiego.findsPageAccessible();
  // As a mail filter would.
  for (const method of ["HEAD", "GET"])
    await fetch(link.replace(installation.url, installation.loopback), { method });

  await london.open(link);
  await london.sees("San Diego, California, United States");
  await london.sees("Too far from the last sign-in");
  await london.findsPageAccessible();
  await sanDiego.isAt("/2fa/verify");
  await london.press("Approve");
  await london.sees("You have approved the sign-in.");

  await sanDiego.isAt("/account/devices");
  await sanDiego.sees("Approval was asked for. Too far from the last sign-in");
  await sanDiego.sees("High risk · 140 points");
  await london.open("/account");
  await london.isAt("/login");
  await london.open(link);
  await london.sees("decided already");
});

test("blocking keeps it out, ends all sessions and demands a reset", async ({
  installation,
  newPerson,
  mailbox,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 403/);
  const [london, sanDiego] = await londonAndSanDiego(installation, newPerson);
  await london.open(await sanDiego.askForApproval());
  await london.press("Block");
  await london.sees("Someone knows your password");
  await sanDiego.sees("This device has been blocked");

  await london.open("/account");
  await london.givePassword();
  await london.sees("You must reset your password");
  await london.open((await mailbox.take("Reset your password")).link);
  const newPassword = "seven quiet herons";
  await london.fill({ newPassword });
  await london.page.getByRole("main").locator(".primary").click();
  await london.isAt("/login");
  await london.givePassword(ANN, newPassword);
  await london.open("/account/devices");
  await expect(london.page.locator(".device", { hasText: "San Diego" })).toContainText("Blocked");

  await sanDiego.open("/login");
  await sanDiego.givePassword(ANN, newPassword);
  await sanDiego.sees("This device has been blocked");
});

test("with a limit of one, two identical browsers take turns, even with a copied cookie", async ({
  installation,
  newPerson,
}) => {
  await installation.start(installation.writePolicy("binding.enabled = true"));
  const [first, second] = [await newPerson(), await newPerson()];
  await first.join();
  const copied = (await first.page.context().cookies()).filter(
    ({ name }) => name === "device_token",
  );
  await second.page.context().addCookies(copied);
  await second.open("/login");
  await second.givePassword();
  await second.isAt("/account");

  const link = await first.askForApproval();
  const tab = await first.otherTab();
  await tab.open(link);
  await tab.sees(/Approving replaces Chrome on Linux/);
  await tab.press("Approve");
  await first.isAt("/account");
  await second.open("/account");
  await second.isAt("/login");
});

test("a device is renamed, untrusted, trusted and signed out from the list", async ({
  ann,
  newPerson,
}) => {
  await ann.join();
  const other = await newPerson();
  await other.giveCode(await other.askForCode());
  await ann.open("/account/devices");
  const row = ann.page.locator(".device").last();
  await row.getByRole("button", { name: /^Rename/ }).click();
  await row.getByRole("textbox").fill("x".repeat(201));
  await ann.press("Save changes");
  await expect(row.getByRole("alert").first()).toHaveText("Use at most 200 characters.");
  await ann.findsPageAccessible();
  await row.getByRole("textbox").fill("<b>Work</b>");
  await ann.press("Save changes");
  await expect(row.getByRole("heading")).toHaveText("<b>Work</b>");

  await ann.press("Stop trusting <b>Work</b>");
  await expect(row.getByText("Trusted", { exact: true })).toBeHidden();
  await ann.press("Trust <b>Work</b>");
  await expect(row.getByText("Trusted", { exact: true })).toBeVisible();

  await row.getByText("1 session").click();
  await row.getByRole("button", { name: /^End the session/ }).click();
  await ann.press("End session");
  await ann.isAt("/account/devices");
  await other.open("/account");
  await other.isAt("/login");
});
