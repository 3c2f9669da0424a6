import { Agency } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN } from "../../support/person.ts";

test("the admin pages are accessible, and the preview follows what is typed", async ({
  installation,
  mailbox,
  newPerson,
}) => {
  const agency = await Agency.open(installation, mailbox);
  await agency.add("localhost", [{ email: ANN }]);
  const api = await agency.api();
  await api.ok("POST /v1/admin/invitations", { email: "guest@example.com" });
  await api.ok("POST /v1/admin/entitlements", { name: "export", free: false, pro: true });
  const [[ann], [site]] = [
    (await api.ok("GET /v1/admin/users")).items,
    (await api.ok("GET /v1/admin/sites")).items,
  ];
  const owner = await agency.signIn(await newPerson(), "/admin");
  const pages = [
    "",
    "/users",
    `/user?id=${ann.id}`,
    "/invitations",
    "/devices",
    "/audit",
    "/plans",
    "/policy",
    `/site?id=${site.id}`,
  ];
  for (const page of [
    "/account/limits",
    "/account/privacy",
    ...pages.map((page) => `/admin${page}`),
  ]) {
    await owner.open(page);
    await owner.findsPageAccessible();
  }

  const preview = owner.page.getByRole("img", { name: /Preview/ });
  await owner.field("name").first().fill("Bakery");
  await owner.fill({ accent: "#aa3300" });
  await expect(preview).toHaveText("Bakery");
  await expect(preview.locator("rect").last()).toHaveAttribute("fill", "#aa3300");

  await owner.page.setViewportSize({ width: 360, height: 700 });
  await expect(owner.page.getByRole("navigation")).toBeHidden();
  await owner.page.getByRole("button", { name: "Menu" }).click();
  await owner.press("Inbox", "link");
  await owner.isAt("/admin/inbox");
});
