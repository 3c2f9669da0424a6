import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase } from "../../support/pforte.ts";

const PLACE = "Boxford, England, United Kingdom";
const PHONE_IN_BOXFORD = {
  userAgent:
    "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Mobile/15E148 Safari/604.1",
  viewport: { width: 390, height: 800 },
  extraHTTPHeaders: { "x-forwarded-for": "2.125.160.216" },
};

for (const database of ["SQLite", "PostgreSQL"]) {
  test(`register, add a device by code, and remove it, on ${database}`, async ({
    installation,
    mailbox,
    newPerson,
  }) => {
    await installation.start({
      MAXMIND_PATH: installation.writeSampleGeoIp(),
      TRUSTED_PROXIES: "127.0.0.1",
      LOG_LEVEL: "debug",
      ...(database === "PostgreSQL" && { DATABASE_URL: newPostgresDatabase() }),
    });
    expect(installation.stdout).toContain(database);
    const [laptop, phone] = [await newPerson(), await newPerson(PHONE_IN_BOXFORD)];

    await laptop.open("/");
    await laptop.findsPageAccessible();
    await laptop.press("Create an account", "link");
    await laptop.findsPageAccessible();
    await laptop.fill({ email: ANN, password: PASSWORD, name: "Ann" });
    await laptop.press("Create account");
    await laptop.sees(
      "Registration almost done — check your email. The link is valid for 24 hours.",
    );
    await laptop.findsPageAccessible();

    const { link } = await mailbox.take("Confirm your email");
    await laptop.open(link);
    await laptop.findsPageAccessible();
    await laptop.press("Confirm email");
    await laptop.isAt("/account");
    await laptop.sees(ANN);
    await laptop.findsPageAccessible();
    await mailbox.take("Welcome to Pforte");

    await phone.open("/account/devices");
    await expect(phone.page).toHaveURL("/login?next=%2Faccount%2Fdevices");
    await phone.givePassword();
    await phone.isAt("/2fa/verify");
    await phone.findsPageAccessible();
    const mail = await mailbox.take("Your login code");
    for (const fact of [PLACE, "2.125.160.216", "Safari on iPhone"]) {
      expect(mail.text).toContain(fact);
      expect(mail.parsed.html).toContain(fact);
    }
    await phone.giveCode(mail.code);
    await phone.isAt("/account/devices");

    await laptop.press("Devices", "link");
    const devices = laptop.page.locator(".device");
    await expect(devices).toHaveText([
      /This device.*Trusted.*127\.0\.0\.1/,
      /Safari on iPhone.*Trusted/,
    ]);
    await expect(devices.last().getByText(PLACE, { exact: true })).toBeVisible();
    await laptop.findsPageAccessible();
    await laptop.page.getByRole("button", { name: "Remove Safari on iPhone" }).click();
    await expect(laptop.page.getByRole("alertdialog")).toHaveAccessibleName(
      "Remove Safari on iPhone?",
    );
    await laptop.findsPageAccessible();
    await laptop.press("Remove device");
    await expect(devices).toHaveCount(1);

    await phone.press("Account", "link");
    await phone.isAt("/login");
    await phone.givePassword();
    await phone.isAt("/2fa/verify");
    await mailbox.take("Your login code");

    await laptop.press("Sign out");
    await laptop.givePassword();
    await laptop.isAt("/account");
    expect(mailbox.received).toHaveLength(4);

    expect(installation.stderr).toContain("/api/enter-code");
    for (const secret of [ANN, PASSWORD, "2.125.160.216", link.split("=")[1] ?? ""]) {
      expect(installation.stderr).not.toContain(secret);
    }
  });
}

test("with no settings at all, mail goes to the local mailbox", async ({
  installation,
  newPerson,
}) => {
  installation.settings = {};
  await installation.start();
  const mailbox = installation.announced(/Mailbox +(\S+)/);
  const ann = await newPerson();
  await ann.open(mailbox);
  await ann.sees("No mail yet");

  await ann.open("/register");
  await ann.fill({ email: ANN, password: PASSWORD });
  await ann.press("Create account");
  await ann.sees("local mailbox");
  await expect(async () => {
    await ann.open(mailbox);
    await expect(ann.page.locator("iframe")).toBeVisible({ timeout: 100 });
  }).toPass();
  await ann.findsPageAccessible();
  await ann.page.frameLocator("iframe").getByRole("link", { name: "Confirm email" }).click();
  await ann.isAt("/verify-email");
  await ann.press("Confirm email");
  await ann.isAt("/account");

  for (const guess of ["/mailbox", `/mailbox?token=${"a".repeat(64)}`]) {
    expect((await ann.page.request.get(guess)).status()).toBe(404);
  }
});
