import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Locator, type Page } from "@playwright/test";
import type { Mailbox } from "./mailbox.ts";

export const ANN = "ann@example.com";
export const BOB = "bob@example.com";
export const PASSWORD = "plum orchard at dusk";

const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];

/** Someone at a browser tab. */
export class Person {
  constructor(
    readonly page: Page,
    private readonly mailbox: Mailbox,
    readonly scripts: boolean,
  ) {}

  async otherTab(): Promise<Person> {
    return new Person(await this.page.context().newPage(), this.mailbox, this.scripts);
  }

  async open(address: string): Promise<void> {
    await this.page.goto(address);
    if (this.scripts) await expect(this.page.locator("html[data-hydrated]")).toBeAttached();
  }

  field(name: string): Locator {
    return this.page.locator(`[name="${name}"]:not([type=hidden])`);
  }

  async fill(values: Record<string, string>): Promise<void> {
    for (const [name, value] of Object.entries(values)) await this.field(name).fill(value);
  }

  /** Presses a button or link, and waits for the page that it leads to. */
  async press(name: string, role: "button" | "link" = "button"): Promise<void> {
    const body = await this.page.locator("body").elementHandle();
    await this.page.getByRole(role, { name, exact: true }).click();
    const isGone = () => body?.evaluate((body) => !body.isConnected).catch(() => true);
    await expect.poll(isGone, { intervals: [20] }).toBe(true);
    await this.page.waitForLoadState();
  }

  /** Gets past the question that sensitive changes ask. */
  async confirmPassword(password = PASSWORD): Promise<void> {
    await this.isAt("/confirm-password");
    await this.fill({ password });
    await this.press("Continue");
  }

  async isAt(path: string): Promise<void> {
    // Polled, because `toHaveURL` gives up when a navigation is cancelled, as by a second click.
    await expect.poll(() => new URL(this.page.url()).pathname).toBe(path);
    await this.page.waitForLoadState();
  }

  async sees(text: string | RegExp): Promise<void> {
    await expect(this.page.getByRole("main")).toContainText(text, { useInnerText: true });
  }

  /** Returns the mailed link. */
  async register(email = ANN, name = ""): Promise<string> {
    await this.open("/register");
    await this.fill({ email, password: PASSWORD, name });
    await this.press("Create account");
    return (await this.mailbox.take("Confirm your email")).link;
  }

  async join(email = ANN, name = ""): Promise<void> {
    await this.open(await this.register(email, name));
    await this.press("Confirm email");
    await this.isAt("/account");
  }

  /** On the sign-in page. */
  async givePassword(email = ANN, password = PASSWORD): Promise<void> {
    await this.fill({ email, password });
    await this.press("Sign in");
  }

  /** Returns the mailed code. */
  async askForCode(email = ANN, startAt = "/login"): Promise<string> {
    await this.open(startAt);
    await this.givePassword(email);
    return (await this.mailbox.take("Your login code")).code;
  }

  /** Returns the mailed link. */
  async askForApproval(email = ANN, startAt = "/login"): Promise<string> {
    await this.open(startAt);
    await this.givePassword(email);
    await this.sees("Waiting for your approval");
    return (await this.mailbox.take("Approve your sign-in")).link;
  }

  async giveCode(code: string): Promise<void> {
    await this.fill({ code });
    await this.press("Continue");
  }

  /** No axe violation in light or dark, and nothing wider than a 320 px screen. */
  async findsPageAccessible(): Promise<void> {
    const viewport = this.page.viewportSize() ?? { width: 1280, height: 720 };
    for (const [colorScheme, width] of [
      ["dark", 320],
      ["light", viewport.width],
    ] as const) {
      await this.page.emulateMedia({ colorScheme });
      await this.page.setViewportSize({ ...viewport, width });
      expect(
        await this.page.evaluate(() => document.documentElement.scrollWidth),
      ).toBeLessThanOrEqual(width);
      // axe itself is a script.
      if (!this.scripts) continue;
      const axe = new AxeBuilder({ page: this.page }).setLegacyMode().exclude("iframe");
      const { violations } = await axe.options({ preload: false }).withTags(WCAG_22_AA).analyze();
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`)).toEqual(
        [],
      );
    }
  }
}
