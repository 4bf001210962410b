import { execFile } from "node:child_process";
import { expandHome } from "../common/index.js";
import { excerpt, Failure } from "./failure.js";
import { STEP_TIMEOUT_MS } from "./link.js";
import { localAccount } from "./local.js";
import { quote } from "./quote.js";
import type { ConnectionOptions } from "./types.js";

type Destination = Pick<ConnectionOptions, "host" | "port" | "user" | "sshConfig">;

const DEFAULT_KEYS = ["rsa", "ecdsa", "ecdsa_sk", "ed25519", "ed25519_sk"].map((type) => `~/.ssh/id_${type}`);

/** What the user's SSH configuration says of one host, by lower-case keyword. */
export class SshSettings {
  private readonly values = new Map<string, string[]>();

  constructor(
    private readonly alias: string,
    lines: string[],
  ) {
    for (const line of lines) {
      const space = line.indexOf(" ");
      const keyword = line.slice(0, space);
      if (space > 0) this.values.set(keyword, [...this.all(keyword), line.slice(space + 1)]);
    }
  }

  get hostname(): string {
    return this.all("hostname")[0];
  }

  get port(): number {
    return Number(this.get("port"));
  }

  get user(): string {
    return this.all("user")[0];
  }

  all(keyword: string): string[] {
    return this.values.get(keyword) ?? [];
  }

  /** Undefined for `none`, too. */
  get(keyword: string): string | undefined {
    const [value] = this.all(keyword);
    return value === "none" ? undefined : value;
  }

  /** Undefined for zero, too. */
  number(keyword: string): number | undefined {
    return Number(this.get(keyword)) || undefined;
  }

  /** ssh prints some switches as yes and no, and others as true and false. */
  flag(keyword: string): boolean | undefined {
    const value = this.get(keyword);
    return value === undefined ? undefined : value !== "no" && value !== "false";
  }

  /** PubkeyAcceptedAlgorithms, which had the second name before OpenSSH 8.5. Undefined without an ssh. */
  get signatures(): string[] | undefined {
    return (this.get("pubkeyacceptedalgorithms") ?? this.get("pubkeyacceptedkeytypes"))?.split(",");
  }

  /** The first of them that an RSA key can use. */
  get rsaSignature(): string | undefined {
    return this.signatures?.find((name) => /^(ssh-rsa|rsa-sha2-\d+)$/.test(name));
  }

  /** The key files, and whether they are only the ones that ssh tries when none is named. */
  identityFiles(): { paths: string[]; defaults: boolean } {
    const paths = this.all("identityfile").filter((path) => path !== "none");
    const defaults = ["rsa", "ecdsa", "ed25519"].every((type) => paths.includes(`~/.ssh/id_${type}`));
    return { paths: paths.map((path) => this.expand(path)), defaults };
  }

  /** ssh prints a list of paths unquoted, so a space ends one only before what looks like the next. */
  paths(keyword: string): string[] {
    return (this.get(keyword)?.split(/ (?=[/~])/) ?? []).map((path) => this.expand(path));
  }

  /** Whether `paths` has to guess: `/a b` may be one path, or two of which the second is relative. */
  isAmbiguous(keyword: string): boolean {
    return / (?![/~])/.test(this.get(keyword) ?? "");
  }

  /** Expands what `ssh -G` leaves in a path. A token that we do not know stays. */
  expand(path: string): string {
    const { name, home } = localAccount();
    const { hostname, user, port, alias } = this;
    const tokens: Record<string, unknown> = { "%": "%", d: home, h: hostname, n: alias, p: port, r: user, u: name };
    return path.replace(/^~(?=\/)|%(.)|\$\{(\w+)\}/g, (whole, token?: string, variable?: string) =>
      variable ? (process.env[variable] ?? whole) : String(tokens[token ?? "d"] ?? whole),
    );
  }
}

/** What `resolveSettingsEarly` has asked. Each answer serves once, since a run may go on to change the configuration. */
const earlyAnswers = new Map<string, Promise<SshSettings | undefined>>();

/** Asks ssh, which alone knows all of Include, Match and the rest. Without an ssh, gives its defaults. */
export async function resolveSettings(destination: Destination): Promise<SshSettings> {
  const key = JSON.stringify(questionOf(destination));
  const early = earlyAnswers.get(key);
  earlyAnswers.delete(key);
  return (await early) ?? askSsh(destination);
}

/**
 * Starts ssh now, so that the next `resolveSettings` finds each answer ready. One sh asks for them all, since starting a
 * process holds Node up for as long as ssh takes to answer.
 */
export function resolveSettingsEarly(destinations: Destination[]): void {
  if (destinations.length === 0) return;
  const lines = destinations.map(
    (each) => `ssh ${questionOf(each).map(quote).join(" ")} </dev/null && printf '\\0' || exit`,
  );
  const answers = new Promise<string[]>((resolve) => {
    const sh = execFile("sh", { timeout: STEP_TIMEOUT_MS, maxBuffer: Infinity }, (_error, stdout) =>
      resolve(stdout.split("\0").slice(0, -1)),
    );
    sh.stdin?.on("error", () => {}).end(lines.join("\n"));
  });
  for (const [index, each] of destinations.entries()) {
    // After a failure, asking alone gives the reason.
    const answer = answers.then((all) =>
      index < all.length ? new SshSettings(each.host, all[index].split("\n")) : undefined,
    );
    earlyAnswers.set(JSON.stringify(questionOf(each)), answer);
  }
}

export function forgetEarlyAnswers(): void {
  earlyAnswers.clear();
}

/** The flags that tell ssh what a connection says of its destination. */
export function destinationFlags({ sshConfig, user, port }: Destination): string[] {
  return [
    ...(sshConfig ? ["-F", expandHome(sshConfig)] : []),
    ...(user ? ["-l", user] : []),
    ...(port ? ["-p", String(port)] : []),
  ];
}

function questionOf(destination: Destination): string[] {
  return ["-G", "-T", ...destinationFlags(destination), "--", destination.host];
}

function askSsh(destination: Destination): Promise<SshSettings> {
  // execa would take longer to load than most logins take.
  return new Promise((resolve, reject) => {
    execFile("ssh", questionOf(destination), { timeout: STEP_TIMEOUT_MS }, (error, stdout, stderr) => {
      const missing = error?.code === "ENOENT";
      if (!error) resolve(new SshSettings(destination.host, stdout.split("\n")));
      else if (missing && !destination.sshConfig) resolve(defaultSettings(destination));
      else if (missing) reject(new Failure("other", "only ssh can read sshConfig. Install OpenSSH's client."));
      else {
        const said = excerpt(stderr || error.message);
        reject(new Failure("other", `ssh cannot use its configuration (${said}). Correct it, or name another.`));
      }
    });
  });
}

function defaultSettings({ host, port = 22, user = localAccount().name }: Destination): SshSettings {
  return new SshSettings(host, [
    `hostname ${host.toLowerCase()}`,
    `port ${port}`,
    `user ${user}`,
    "userknownhostsfile ~/.ssh/known_hosts",
    "globalknownhostsfile /etc/ssh/ssh_known_hosts",
    ...DEFAULT_KEYS.map((path) => `identityfile ${path}`),
  ]);
}
