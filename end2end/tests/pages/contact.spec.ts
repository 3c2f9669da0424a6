import { Agency, OWNER } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN } from "../../support/person.ts";

test("a message reaches the inbox, and its consent is confirmed and withdrawn", async ({
  installation,
  mailbox,
  newPerson,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  const agency = await Agency.open(installation, mailbox);
  const ann = await newPerson();
  const message = "Is <b>this</b> on?\n\n{{ custom.site_name }}";
  await ann.open("/contact");
  await ann.fill({ name: "Ann", email: ANN, message: "語".repeat(10_001) });
  await ann.press("Send message");
  await expect(ann.field("message")).toHaveValue("語".repeat(10_001));
  await expect(ann.field("message")).toHaveAttribute("aria-invalid", "true");
  await ann.fill({ email: "ann", message });
  await ann.field("consent").check();
  await ann.press("Send message");
  await expect(ann.field("message")).toHaveValue(message);
  await ann.findsPageAccessible();
  await ann.fill({ email: ANN });
  await ann.press("Send message");
  await ann.sees("Message sent");

  const notice = await mailbox.take("New message from Ann");
  expect(notice.parsed).toMatchObject({ to: [{ address: OWNER }], replyTo: [{ address: ANN }] });
  expect((await mailbox.take("We have received your message")).text).not.toContain("this</b>");
  const owner = await agency.signIn(await newPerson(), notice.link);
  await owner.sees(message);
  await owner.findsPageAccessible();

  const { siteName } = await agency.at("localhost").ok("GET /v1/auth/status");
  await ann.open((await mailbox.take(`Confirm that you want news from ${siteName}`)).link);
  for (const [before, button] of [
    ["Not yet confirmed", "Yes, I agree"],
    ["Confirmed", "Withdraw consent"],
  ] as const) {
    await owner.open("/admin/inbox?show=consents");
    await owner.sees(before);
    await ann.press(button);
  }
  await ann.sees("Consent withdrawn");
  await owner.open("/admin/inbox?show=consents");
  await owner.sees("Withdrawn");

  await owner.press("Messages", "link");
  await owner.page.getByRole("button", { name: "Delete: Ann" }).click();
  await owner.press("Delete now");
  await owner.sees("No messages yet.");
  await owner.open("/admin/mail?state=sent");
  await owner.sees(ANN);
  await owner.findsPageAccessible();
});
