import { Agency, OWNER } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";

const SUBJECT = "en.email.verify_address.subject";
const MJML = `<mj-section><mj-column>
  <mj-text>Fresh from the oven</mj-text>
  <mj-button href="{{ custom.verify_url }}">{{ email.verify_address.action }}</mj-button>
</mj-column></mj-section>`;

test("a tenant's key and a site's template show in the right mails only", async ({
  installation,
  mailbox,
  newPerson,
}) => {
  const agency = await Agency.open(installation, mailbox);
  const api = await agency.api();
  const { id } = await api.ok("POST /v1/admin/tenants", {
    name: "Bakery",
    url: agency.url("bakery.test"),
    language: "en",
  });
  await api.ok(`POST /v1/admin/sites?tenantId=${id}`, {
    name: "Café",
    url: agency.url("cafe.test"),
    language: "en",
  });
  const owner = await agency.signIn(await newPerson(), `/admin/templates?tenant=${id}`);
  const mailFrom = async (host: string, subject: string, email: string) => {
    await agency.at(host).ok("POST /v1/auth/register", { email, password: PASSWORD });
    const { parsed } = await mailbox.take(subject);
    return [parsed.from?.name, parsed.html?.includes("Fresh from the oven")];
  };

  await owner.page.locator('a[href*="name=verify_address"]').click();
  await owner.isAt("/admin/template");
  await owner.fill({ [SUBJECT]: "One click to {{ custom.site_name }}" });
  await owner.press("Save changes");
  await owner.sees("English · Changed here");
  await owner.press("Site: Café", "link");
  await owner.sees("English · Set for the customer");
  await owner.field("format").selectOption("mjml");
  await owner.fill({ source: MJML });
  await owner.press("Save changes");
  await expect(owner.field("source")).toHaveValue(MJML);
  await owner.findsPageAccessible();

  expect(await mailFrom("bakery.test", "One click to Bakery", ANN)).toEqual(["Bakery", false]);
  expect(await mailFrom("cafe.test", "One click to Café", "bob@example.com")).toEqual([
    "Café",
    true,
  ]);
  expect((await mailFrom("localhost", "Confirm your email", ANN))[1]).toBe(false);

  await owner.page.getByRole("button", { name: "Reset to inherited" }).click();
  await owner.press("Yes, reset");
  expect(await mailFrom("cafe.test", "One click to Café", "cat@example.com")).toEqual([
    "Café",
    false,
  ]);
  await owner.press("Restore: Version 1");
  expect(await mailFrom("cafe.test", "One click to Café", "dan@example.com")).toEqual([
    "Café",
    true,
  ]);
});

test("the preview follows the form, and a missing key or a loop cannot be saved", async ({
  installation,
  mailbox,
  newPerson,
  expectedErrors,
}) => {
  expectedErrors.push(/Blocked script execution/, /status of 400/);
  const agency = await Agency.open(installation, mailbox);
  const owner = await agency.signIn(await newPerson(), "/admin/template?name=verify_address");
  const frames = (language: string) => owner.page.locator(`iframe[title="Preview: ${language}"]`);
  const previewShows = async (language: string, text: string) => {
    if (!owner.scripts)
      await owner.page
        .locator(".preview", { has: frames(language) })
        .getByRole("button", { name: "Update" })
        .click();
    const shown = () =>
      frames(language)
        .last()
        .contentFrame()
        .locator("body")
        .innerText({ timeout: 1000 })
        .catch(() => "");
    await expect.poll(shown).toContain(text);
  };
  const steps = await owner.page.evaluate(() => history.length);

  await previewShows("Deutsch", "Subject: Bestätige deine E-Mail-Adresse");
  const source = await owner.field("source").inputValue();
  await owner.fill({
    [SUBJECT]: "Not <b>saved</b>",
    source: `${source}<script>document.body.append("Ran" + " a script")</script>Draft`,
  });
  await previewShows("English", "Subject: Not <b>saved</b>");
  await previewShows("Deutsch", "Draft");
  await expect(frames("Deutsch").last().contentFrame().getByText("Ran a script")).toHaveCount(0);
  if (owner.scripts) expect(await owner.page.evaluate(() => history.length)).toBe(steps);

  await owner.page.getByRole("button", { name: "Send me a test" }).click();
  expect((await mailbox.take("[Test] Not <b>saved</b>")).parsed.to).toMatchObject([
    { address: OWNER },
  ]);

  await owner.fill({ source: `${source}{{ email.common.nope }}` });
  await previewShows("English", "the key `email.common.nope` is missing");
  await owner.press("Save changes");
  await owner.sees("the key `email.common.nope` is missing");
  await expect(owner.field(SUBJECT)).toHaveValue("Not <b>saved</b>");

  await owner.page.getByText("Add a key").click();
  await owner.fill({ source, newKey: "echo", "new.en": "{{ email.verify_address.echo }}" });
  await owner.press("Save changes");
  await owner.sees("`email.verify_address.echo` contains itself");
  await owner.sees("Nothing has been saved at this level yet.");
});
