import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase, psql } from "../../support/pforte.ts";

const NEW_PASSWORD = "seven quiet herons";

for (const way of ["link", "code"]) {
  test(`a forgotten password is reset by ${way}`, async ({ ann, newPerson, mailbox, secrets }) => {
    secrets.push(NEW_PASSWORD);
    await ann.join();
    const phone = await newPerson();
    await phone.open("/login");
    await phone.press("Forgot password?", "link");
    await phone.fill({ email: " Ann@Example.COM " });
    await phone.press("Send email");
    const mail = await mailbox.take("Reset your password");
    expect((await ann.page.request.head(mail.link)).status()).toBe(200);
    await ann.open(mail.link);

    if (way === "link") await phone.open(mail.link);
    else await phone.fill({ code: mail.code });
    await phone.fill({ newPassword: "password123" });
    await phone.press("Set password");
    await expect(phone.field("newPassword")).toHaveAccessibleDescription(/leaked passwords/);
    await phone.findsPageAccessible();
    await phone.fill({ newPassword: NEW_PASSWORD });
    await phone.press("Set password");
    await phone.sees("Your password has been changed");
    await phone.givePassword(ANN, NEW_PASSWORD);
    await phone.isAt("/account");

    await mailbox.take("Your password was changed");
    await ann.open(mail.link);
    await ann.sees("already been used");
    await ann.open("/account");
    await ann.isAt("/login");
  });
}

test("the security page ends a session, switches email codes and changes the password", async ({
  installation,
  newPerson,
}) => {
  const DATABASE_URL = newPostgresDatabase();
  await installation.start({ DATABASE_URL });
  const ann = await newPerson();
  await ann.join();
  const phone = await newPerson();
  await phone.giveCode(await phone.askForCode());
  await ann.open("/.well-known/change-password");
  await ann.page.getByRole("button", { name: /^End the session on/ }).click();
  await ann.press("End session");
  await phone.press("Devices", "link");
  await phone.isAt("/login");

  psql(DATABASE_URL, "UPDATE sessions SET password_typed_at = password_typed_at - 600000");
  await ann.press("Set up", "link");
  await ann.isAt("/confirm-password");
  await ann.findsPageAccessible();
  await ann.press("Cancel", "link");
  await ann.press("Change", "link");
  await ann.confirmPassword();
  await ann.page.getByRole("button", { name: "Turn off email codes" }).click();
  await ann.press("Turn them off");
  const tablet = await newPerson();
  await tablet.open("/login");
  await tablet.givePassword();
  await tablet.isAt("/account");
  await ann.press("Turn on");

  await ann.fill({ password: "not my password", newPassword: NEW_PASSWORD });
  await ann.press("Change password");
  await expect(ann.field("password")).toHaveAccessibleDescription(/incorrect/);
  await ann.fill({ password: PASSWORD, newPassword: NEW_PASSWORD });
  await ann.press("Change password");
  await ann.sees(/Recent activity\s+Password changed/);
  await tablet.press("Devices", "link");
  await tablet.givePassword(ANN, NEW_PASSWORD);
  await tablet.isAt("/2fa/verify");
});
