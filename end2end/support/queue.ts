import { expect } from "@playwright/test";
import type { Api } from "./api.ts";

export interface Queued {
  id: string;
  state: string;
  cause: string | null;
  refusals: number;
  providerId: string | null;
}

/** Waits until the admin's queue shows the newest mail to `recipient` like this. */
export async function queued(
  admin: Api,
  recipient: string,
  expected: Record<string, unknown>,
): Promise<Queued> {
  const newest = async (): Promise<Queued> =>
    (await admin.ok(`GET /v1/admin/messages?recipient=${recipient}`)).items[0];
  await expect.poll(newest, { timeout: 45_000, intervals: [50] }).toMatchObject(expected);
  return newest();
}
