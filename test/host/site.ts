import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import type { Deployment, Host, Outcome, Survey } from "../../provider/host/types.js";
import { contentFromBytes } from "../../provider/plan/content.js";
import type { Claim, DesiredEntry, DesiredFile, FileSettings, Scope } from "../../provider/plan/types.js";
import { connect } from "../../provider/transport/index.js";
import type { Transport } from "../../provider/transport/types.js";
import type { Sshd } from "../support/sshd.js";

let siteCount = 0;

/** A folder of its own on a host, and a stack of its own that deploys there. */
export class Site {
  readonly root: string;
  readonly scope: Scope;
  readonly claim: Claim;
  readonly host: Host;
  /** Outside `root`, for commands to write to. */
  readonly log: string;

  constructor(
    readonly sshd: Sshd,
    transport: Transport = connect(sshd.connection()),
  ) {
    const name = `site${siteCount++}`;
    this.root = join(sshd.scratch, name);
    this.log = `${this.root}.log`;
    this.scope = { stack: `tests/${name}`, host: "web1" };
    this.claim = { ...this.scope, resource: "first" };
    this.host = openHost(transport, "web1");
    mkdirSync(this.root);
    chmodSync(this.root, sharing(sshd));
  }

  path(name: string): string {
    return join(this.root, name);
  }

  file(name: string, content: string | Buffer, settings: FileSettings = {}): DesiredFile {
    return { path: this.path(name), content: contentFromBytes(content), ...settings };
  }

  /** A folder, a link or an absence. */
  entry(kind: string, name: string, settings: object = {}): DesiredEntry {
    return { kind, path: this.path(name), ...settings } as DesiredEntry;
  }

  /** A deployment that may fail. */
  attempt(files: DesiredEntry[], more: Partial<Deployment> = {}): Promise<Outcome> {
    return this.host.deploy({ run: newRunId(), claim: this.claim, files, services: {}, ...more });
  }

  async deploy(files: DesiredEntry[], more: Partial<Deployment> = {}): Promise<Outcome> {
    return succeeded(await this.attempt(files, more));
  }

  /** The exit code and the message of a deployment that must fail. */
  async refusal(files: DesiredEntry[], more: Partial<Deployment> = {}): Promise<string> {
    const { failures } = await this.attempt(files, more);
    expect(failures).toHaveLength(1);
    return `${failures[0].error.exitCode} ${failures[0].error.message.replaceAll(`${this.root}/`, "")}`;
  }

  survey(files: DesiredEntry[]): Promise<Survey> {
    return this.host.survey({ owner: this.scope, files });
  }

  /** The history, without the runs' ages. */
  async runs() {
    return (await this.host.history(this.scope)).map(({ age: _age, ...run }) => run);
  }

  /** Undoes the newest run that is applied and is no rollback. */
  async rollBack(): Promise<Outcome> {
    const history = await this.host.history(this.scope);
    const undo = history.filter(({ status, kind }) => status === "applied" && kind !== "rollback").slice(0, 1);
    expect(undo).toHaveLength(1);
    return succeeded(await this.host.rollback({ run: newRunId(), scope: this.scope, undo: [undo[0].id] }));
  }

  /** Writes as a person would. */
  edit(name: string, content: string | Buffer, mode?: number): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    if (mode !== undefined) chmodSync(this.path(name), mode);
  }

  /** Runs sh as root in the folder. */
  shell(script: string): Promise<string> {
    return this.sshd.run(`cd '${this.root}'\n${script}`);
  }

  inode(name: string): number {
    return lstatSync(this.path(name)).ino;
  }

  /** As in `0644 0:0`. */
  attributes(name: string): string {
    const { mode, uid, gid } = lstatSync(this.sshd.path(this.path(name)));
    return `${(mode & 0o7777).toString(8).padStart(4, "0")} ${uid}:${gid}`;
  }

  tree(): Record<string, string> {
    return treeOf(this.sshd.path(this.root));
  }

  /** The tree, with every path's mode and owner. */
  snapshot(): Record<string, string> {
    return Object.fromEntries(
      Object.entries(this.tree()).map(([name, what]) => [name, `${what} ${this.attributes(name)}`]),
    );
  }

  logged(): string[] {
    return existsSync(this.log) ? readFileSync(this.log, "utf8").trim().split("\n") : [];
  }

  /** The content of the copy that a warning points to. */
  keptEdit(warnings: string[]): string {
    const place = /kept at (.*)\.$/m.exec(warnings.join("\n"))?.[1];
    return readFileSync(this.sshd.path(`${place}`), "utf8");
  }
}

/** The mode of a site's folder. A group can write to it on an "exposed" system, whose scratch folder is not sticky. */
export function sharing({ scratch }: Sshd): string {
  return statSync(scratch).mode & 0o1000 ? "755" : "775";
}

/** Everything below a folder, hidden or not: a file's text, `-> target`, `folder` or `special`. */
export function treeOf(root: string, prefix = ""): Record<string, string> {
  const tree: Record<string, string> = {};
  for (const entry of readdirSync(join(root, prefix), { withFileTypes: true })) {
    const name = join(prefix, entry.name);
    if (entry.isDirectory()) Object.assign(tree, { [name]: "folder" }, treeOf(root, name));
    else if (entry.isSymbolicLink()) tree[name] = `-> ${readlinkSync(join(root, name))}`;
    else tree[name] = entry.isFile() ? readFileSync(join(root, name), "utf8") : "special";
  }
  return tree;
}

export function succeeded(outcome: Outcome): Outcome {
  expect(outcome.failures.map(({ error }) => error.message)).toEqual([]);
  return outcome;
}

export function actions({ changes }: Outcome | Survey): string[] {
  return changes.map(({ action }) => action);
}

/** Runs every script after some lines that set its environment. */
export function withPrelude(transport: Transport, lines: string): Transport {
  return { run: (script, options) => transport.run(`${lines}\n${script}`, options), close: () => transport.close() };
}

/** The server's connection, with a prelude. */
export function prepared(sshd: Sshd, lines: string): Transport {
  return withPrelude(connect(sshd.connection()), lines);
}

/** Adds what each script prints to `replies`. */
export function withReplies(transport: Transport, replies: string[]): Transport {
  const run: Transport["run"] = async (script, options) => {
    const result = await transport.run(script, options);
    replies.push(result.stdout.toString());
    return result;
  };
  return { run, close: () => transport.close() };
}

/** A command that kills the script that holds a journal's lock. */
export function killScript(journal: string): string {
  return `kill -9 $(ls ${journal}/lock | sed -n 's/-.*//p')`;
}

/** A site whose journal no other shares, and the place of that. */
export function withOwnJournal(sshd: Sshd): [Site, string] {
  const journal = `${sshd.scratch}/${newRunId()}/journal`;
  return [new Site(sshd, prepared(sshd, `PULUMI_TMPL_JOURNAL=${journal}`)), journal];
}
