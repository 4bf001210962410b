// The kinds of host that every script must work on. `scripts/test-hosts` runs all of test/host/ on each in turn, through
// TEST_HOST; otherwise each file names a slice.
import { chmodSync, existsSync } from "node:fs";
import { afterAll, beforeAll } from "vitest";
import { closeAll } from "../../provider/transport/index.js";
import { type Sshd, type SshdOptions, startSshd } from "../support/sshd.js";

interface SystemOptions extends SshdOptions {
  /** Other users can rename the sites, and a group can write to them, so the scripts work from within each folder. */
  exposed?: boolean;
}

/** Each name is a shell, a set of tools and perhaps "exposed". */
export function systems(...slice: string[]): [string, SystemOptions][] {
  return (process.env.TEST_HOST ? [process.env.TEST_HOST] : slice).map((name) => {
    const [sh, tools, exposed] = name.split(" ");
    return [name, { sh, tools, exposed: exposed !== undefined } as SystemOptions];
  });
}

/** The options of one system, which TEST_HOST replaces. */
export function system(name: string): SystemOptions {
  return systems(name)[0][1];
}

/**
 * Runs an sshd for the tests of a suite. Its aliases log in as root, unless the options say otherwise. With GNU's tools,
 * root's journal is on another mount than the sites.
 */
export function useSshd({ exposed, ...options }: SystemOptions = {}): () => Sshd {
  let sshd: Sshd;
  beforeAll(async () => {
    sshd = await startSshd({ user: "root", ...options });
    chmodSync(sshd.scratch, exposed ? 0o777 : 0o1777);
    if (options.tools !== "GNU")
      await sshd.run(`mkdir ${sshd.scratch}/journal; ln -s ${sshd.scratch}/journal /var/lib/pulumi-tmpl`);
  });
  afterAll(async () => {
    await closeAll();
    await sshd.stop();
  });
  return () => sshd;
}

/**
 * The steps at which a test strikes: every so many, from an offset that differs between systems. `alone` is for `npm test`,
 * and `inMatrix` for each of the many systems. EVERY=1 strikes at every step.
 */
export function strikes(alone: number, inMatrix: number): { first: number; stride: number } {
  const { EVERY, TEST_HOST = "", SEED = "1" } = process.env;
  const stride = Number(EVERY ?? (TEST_HOST ? inMatrix : alone));
  const offset = Buffer.from(TEST_HOST).reduce((sum, byte) => sum + byte, Number(SEED));
  return { first: 1 + (offset % stride), stride };
}

/** Where this process finds root's journal. */
export function journalOf(sshd: Sshd): string {
  return existsSync(`${sshd.scratch}/journal`) ? `${sshd.scratch}/journal` : sshd.path("/var/lib/pulumi-tmpl");
}
