/** A server under measurement, with what a load needs to know of it. */
export interface Contender {
  readonly name: string;
  readonly pid: number;
  /** Answers a session check with the account's address. */
  readonly checkUrl: string;
  /** `Cookie` headers of live sessions. */
  readonly cookies: string[];
  /** Signs the next account in, and returns the status. A 200 is a session, or this throws. */
  signIn(): Promise<number>;
  /** Returns once it answers requests. */
  start(): Promise<void>;
  stop(): Promise<unknown>;
}

export const DOMAIN = "@example.com";
