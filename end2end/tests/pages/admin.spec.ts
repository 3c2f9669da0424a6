import { Agency } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { Phone } from "../../support/phone.ts";

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"><circle cx="16" cy="16" r="16"/></svg>';
const file = (name: string, content: string) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

test("two customers on two hosts each have their own look and their own accounts", async ({
  installation,
  mailbox,
  newPerson,
}) => {
  const agency = await Agency.open(installation, mailbox);
  const owner = await agency.signIn(await newPerson(), "/admin/tenants");
  const customers = [
    { name: "Bakery", host: "bakery.test", accent: "#aa3300", colour: "rgb(170, 51, 0)", logos: 1 },
    { name: "Garage", host: "garage.test", accent: "#0033aa", colour: "rgb(0, 51, 170)", logos: 0 },
  ];
  const admins = [];
  for (const { name, host, accent, colour, logos } of customers) {
    await owner.open("/admin/new-tenant");
    await owner.fill({ name, accent, url: "https://no/path", adminEmail: `admin@${host}` });
    await owner.press("Create customer");
    await owner.sees("Enter an address without a path");
    await owner.fill({ url: agency.url(host) });
    if (logos) await owner.field("logo").setInputFiles(file("logo.svg", LOGO));
    await owner.press("Create customer");
    await owner.sees(`${name} is ready`);

    const admin = await newPerson({ baseURL: agency.url(host) });
    await admin.open((await mailbox.take(`You’re invited to ${name}`)).link);
    await admin.fill({ password: PASSWORD });
    await admin.press("Create account");
    await Phone.setUp(admin);
    await admin.page.locator("a.primary").click();
    await admin.isAt("/admin");
    admins.push(admin);

    const ann = await newPerson({ baseURL: agency.url(host) });
    await ann.open("/login");
    await expect(ann.page.getByRole("banner")).toHaveText(name);
    await expect(ann.page.getByRole("button", { name: "Sign in" })).toHaveCSS(
      "background-color",
      colour,
    );
    await expect(ann.page.locator(".brand img")).toHaveCount(logos);
    await ann.join(ANN, `Ann at the ${name}`);
  }
  for (const [index, admin] of admins.entries()) {
    const { name, host } = customers[index] ?? {};
    await admin.open("/admin/users");
    await expect(admin.page.locator("tbody td:first-child")).toHaveText([
      `${ANN}Ann at the ${name}`,
      `admin@${host}`,
    ]);
    await expect(admin.page.getByRole("link", { name: "Customers" })).toBeHidden();
  }

  await owner.open("/admin/tenants");
  await owner.press("Bakery", "link");
  await owner.press("Accounts", "link");
  await owner.fill({ q: "ann" });
  await owner.press("Filter");
  await expect(owner.page.locator("tbody td:first-child")).toHaveText([`${ANN}Ann at the Bakery`]);
});

test("an upload is previewed and imported, and two editors do not overwrite each other unawares", async ({
  installation,
  mailbox,
  newPerson,
}) => {
  const agency = await Agency.open(installation, mailbox);
  const owner = await agency.signIn(await newPerson(), "/admin/import");
  await owner.field("file").setInputFiles(file("a.csv", `email;name\n${ANN};<b>=1+1\nnobody;Bob`));
  await owner.press("Preview");
  await owner.sees("Row 3, email: Enter an email address");
  await owner.sees("<b>=1+1");
  await owner.press("Import 1 account");
  await owner.sees("The import is done.");

  await owner.open("/admin/users");
  await owner.press(ANN, "link");
  await owner.sees("<b>=1+1");
  const other = await owner.otherTab();
  await other.open(owner.page.url());
  for (const [tab, name] of [
    [other, "First"],
    [owner, "Second"],
  ] as const) {
    await tab.fill({ name });
    await tab.field("name").press("Enter");
    await tab.sees(tab === other ? "have been saved" : "Someone else has changed this");
  }
  await expect(owner.field("name")).toHaveValue("Second");
  await owner.sees("First");

  await owner.page.getByRole("button", { name: "Lock", exact: true }).click();
  await owner.page
    .getByRole("alertdialog", { name: `Lock: ${ANN}?` })
    .getByRole("textbox")
    .fill("<i>unpaid</i>");
  await owner.press("Lock now");
  await mailbox.take("Your account has been locked");
  await owner.open("/admin/audit");
  await owner.field("action").selectOption("account_locked");
  await owner.press("Filter");
  await expect(owner.page.locator("tbody tr")).toHaveText([
    /reason: <i>unpaid<\/i>.*ann@example.com.*by owner@example.com/,
  ]);
});

test("a user tries PRO, sets a limit, changes address, and deletes the account and keeps it", async ({
  installation,
  mailbox,
  newPerson,
}) => {
  const agency = await Agency.open(installation, mailbox);
  const owner = await agency.signIn(await newPerson(), "/admin/policy");
  for (const name of ["address_change", "plans.trial"]) await owner.field(name).check();
  await owner.press("Save changes");
  await owner.sees("2 changed");

  const ann = await newPerson();
  await ann.join();
  await ann.press("Plan", "link");
  await ann.press("Try PRO for 14 days");
  await ann.sees("Trial ends");
  await ann.press("Spending limit", "link");
  await ann.fill({ monthlyCapUsd: "0,00" });
  await ann.press("Save changes");
  await ann.press("Privacy", "link");
  await ann.sees("Your monthly spending limit has been reached.");

  const [download] = await Promise.all([
    ann.page.waitForEvent("download"),
    ann.page.getByRole("link", { name: "Download data" }).click(),
  ]);
  expect(download.suggestedFilename()).toBe("account.json");
  await ann.page.getByRole("button", { name: "Change address" }).click();
  await ann.fill({ email: "new@example.com" });
  await ann.press("Send link");
  await ann.open((await mailbox.take("Confirm your new email")).link);
  await ann.press("Confirm email");
  await ann.sees("new@example.com");

  await ann.open("/account/privacy");
  await ann.page.getByRole("button", { name: "Delete account" }).click();
  await ann.press("Delete account now");
  await ann.isAt("/login");
  await ann.open((await mailbox.take("Your account will be deleted")).link);
  await ann.press("Keep my account");
  await ann.askForCode("new@example.com");
});
