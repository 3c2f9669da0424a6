import { readFileSync } from "node:fs";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { Pforte } from "../../support/pforte.ts";
import { Phone } from "../../support/phone.ts";

test("set up an authenticator, sign in with it, replace it by a backup code, and turn it off", async ({
  ann,
  newPerson,
  mailbox,
  secrets,
}) => {
  await ann.join();
  await ann.press("Security", "link");
  await ann.press("Set up", "link");
  await ann.findsPageAccessible();
  const scanned = await Phone.scan(ann);
  expect(scanned.totp).toMatchObject({
    issuer: "Pforte",
    label: ANN,
    algorithm: "SHA1",
    digits: 6,
    period: 30,
  });
  await ann.fill({ code: scanned.totp.generate({ timestamp: 0 }) });
  await ann.press("Turn on");
  await expect(ann.field("code")).toHaveAccessibleDescription("Invalid security code.");
  await ann.page.reload();
  const phone = await Phone.setUp(ann);
  expect(phone.totp.secret.base32).toBe(scanned.totp.secret.base32);
  expect(phone.backupCodes).toHaveLength(10);
  await ann.findsPageAccessible();

  const download = ann.page.waitForEvent("download");
  await ann.page.getByRole("link", { name: "Download" }).click();
  expect(readFileSync(await (await download).path(), "utf8")).toBe(
    `${phone.backupCodes.join("\n")}\n`,
  );
  await ann.page.reload();
  await ann.sees("10 left");
  await ann.findsPageAccessible();
  await mailbox.take("Authenticator app set up");

  const laptop = await newPerson();
  await laptop.open("/account/devices");
  await laptop.givePassword();
  await laptop.findsPageAccessible();
  await laptop.giveCode(await phone.code());
  await laptop.isAt("/account/devices");

  await laptop.press("Sign out");
  await laptop.givePassword();
  await laptop.press("Use a backup code", "link");
  await laptop.giveCode(`${phone.backupCodes[3]}`.toLowerCase());
  await mailbox.take("A backup code was used");
  await laptop.sees("This replaces your old authenticator");
  expect((await laptop.page.request.get("/v1/auth/me")).status()).toBe(401);
  const newPhone = await Phone.setUp(laptop);
  await laptop.press("I’ve saved them", "link");
  await laptop.isAt("/account");

  await laptop.open("/2fa/turn-off");
  await laptop.fill({ password: PASSWORD, code: await newPhone.code() });
  await laptop.press("Turn off authenticator");
  await laptop.sees("has been turned off");
  expect(mailbox.count("Your login code")).toBe(0);
  secrets.push(...phone.secrets, ...newPhone.secrets);
});

test("the printed link makes the first owner, and the command line lets them back in", async ({
  ann,
  pforte,
  newPerson,
  secrets,
}) => {
  const link = pforte.announced(/Set up +(\S+)/);
  await ann.open(link);
  await ann.findsPageAccessible();
  await ann.fill({ email: ANN, password: PASSWORD });
  await ann.press("Continue");
  await Phone.setUp(ann);
  expect(await (await ann.page.request.get("/v1/auth/me")).json()).toMatchObject({
    roles: ["user", "agency_owner"],
    mfaEnabled: true,
  });
  expect((await ann.page.request.get(link)).status()).toBe(400);

  const terminal = new Pforte(pforte.folder, {});
  expect(await terminal.run(["admin", "recover", "nobody@example.com"])).toBe(1);
  expect(await terminal.run(["admin", "recover", ANN])).toBe(0);
  const owner = await newPerson();
  await owner.open(terminal.announced(/(http\S+)/));
  await owner.fill({ newPassword: "seven quiet herons" });
  await owner.press("Continue");
  const phone = await Phone.setUp(owner);
  expect((await ann.page.request.get("/v1/auth/me")).status()).toBe(401);

  await owner.open("/2fa/turn-off");
  await owner.fill({ password: "seven quiet herons", code: await phone.code() });
  await owner.press("Turn off authenticator");
  await owner.isAt("/2fa/setup");
  secrets.push("seven quiet herons", terminal.announced(/token=(\w+)/), ...phone.secrets);
});
