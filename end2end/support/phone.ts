import { expect } from "@playwright/test";
import jsQR from "jsqr";
import { type TOTP, URI } from "otpauth";
import { PNG } from "pngjs";
import type { Person } from "./person.ts";

const STEP = 30_000;

/** An authenticator app that shares no code with Pforte. */
export class Phone {
  readonly totp: TOTP;
  backupCodes: string[] = [];
  private lastStep = 0;

  constructor(otpauthUrl: string) {
    this.totp = URI.parse(otpauthUrl) as TOTP;
  }

  /** Reads the QR code off the screen. */
  static async scan({ page }: Person): Promise<Phone> {
    const { data, width, height } = PNG.sync.read(
      await page.getByRole("img", { name: /QR/ }).screenshot(),
    );
    return new Phone(jsQR.default(new Uint8ClampedArray(data), width, height)?.data ?? "");
  }

  /** Scans, confirms, and notes the backup codes. */
  static async setUp(person: Person): Promise<Phone> {
    const phone = await Phone.scan(person);
    await person.fill({ code: await phone.code() });
    await person.press("Turn on");
    await person.isAt("/2fa/backup-codes");
    phone.backupCodes = await person.page.getByRole("listitem").allInnerTexts();
    return phone;
  }

  get secrets(): string[] {
    return [
      this.totp.secret.base32,
      this.totp.secret.hex.toLowerCase(),
      ...this.backupCodes.flatMap((code) => [code, code.replace("-", "")]),
    ];
  }

  /** One that has not been used. The next step's is accepted too, so only a third has to wait. */
  async code(): Promise<string> {
    const now = () => Math.floor(Date.now() / STEP);
    this.lastStep = Math.max(this.lastStep + 1, now());
    await expect.poll(now, { timeout: STEP + 5000 }).toBeGreaterThanOrEqual(this.lastStep - 1);
    return this.totp.generate({ timestamp: this.lastStep * STEP });
  }
}
