// Makes a sequence from its seed alone, before anything runs, so that a seed tells the same story on every build.
//
// It keeps within the limits of the design, which the oracle therefore never has to excuse:
// - Each acting user has a journal of their own, and only the state knows the earlier user. So the acting user stays
//   while the state is lost or behind, and the state is not lost, nor the client killed, between a change of user and
//   the next `pulumi-tmpl up`.
// - An ordinary user manages only files that they can read, in folders that they can write, and cannot give a file
//   away. So absolute paths are declared as deploy's, and deploy returns only while root has made no folder for them.
import { Random } from "../../jinja/generated/random.js";
import type { Door, Layout, Mapping, Site } from "./site.js";
import { actingUser, LINKS, locate, PATHS, pathsOf, SERVICES, sharedFolders } from "./site.js";

export interface Change {
  kind: string;
  detail: string;
  open?: Door;
  close?: Door;
  /** A file to edit or, without a text, to delete. */
  hand?: { host: string; location: string; text?: string };
}

export interface Step {
  changes: Change[];
  /** As declared after the changes. */
  site: Site;
  run: "up" | "pulumi" | "refresh" | "rollback" | "destroy";
  /** Whom to kill once a service's `check` runs on this host. */
  kill?: { side: "client" | "script"; host: string };
}

export interface Sequence {
  seed: number;
  layout: Layout;
  start: Site;
  steps: Step[];
}

const CHANGES = {
  edit: 4,
  add: 4,
  rename: 3,
  drop: 3,
  regroup: 3,
  address: 1,
  port: 2,
  user: 4,
  move: 1,
  lose: 1,
  hand: 3,
};
const RUNS = { up: 10, pulumi: 4, refresh: 2, rollback: 3 };
const MOST_MAPPINGS = 5;

/** `only` names the kinds of change, run and kill to use. `edit` and `up` always are. */
export function generate(seed: number, only?: string[]): Sequence {
  const author = new Author(new Random(seed), (kind) => !only || ["edit", "up", ...only].includes(kind));
  const start = structuredClone(author.site);
  const steps = Array.from({ length: 10 + author.random.below(6) }, () => author.step());
  return { seed, layout: author.layout, start, steps };
}

export function kindsOf({ changes, run, kill }: Step) {
  return [...changes.map(({ kind }) => kind), run, ...(kill ? [`kill-${kill.side}`] : [])];
}

class Author {
  readonly layout: Layout;
  readonly site: Site;
  private counter = 0;
  private earlier?: Site;
  private stateIsBehind = false;
  private stateMayBeEmpty = true;
  private userIsNew = false;
  private deploysFolders: string[] = [];
  private rootMadeFolders = false;

  constructor(
    readonly random: Random,
    private readonly uses: (kind: string) => boolean,
  ) {
    const hosts = random.percent(35) ? ["web1", "web2"] : ["web1"];
    const state = random.percent(65) ? "project" : random.pick(["embedded", "embedded per host"] as const);
    this.layout = { hosts, state, routes: random.percent(75) ? "inventory" : "ssh_config" };
    this.site = {
      mappings: [],
      resourcePer: random.pick(["file", "file", "host"]),
      login: random.pick(["deploy", "deploy", "deploy", "sudo", "root"]),
      doors: hosts.map((host) => ({ host, address: 0, port: 0 })),
      repository: "repository",
    };
    for (let count = 2 + random.below(2); count > 0; count--) this.add();
  }

  step(): Step {
    const { random, layout } = this;
    const changes: Change[] = [];
    for (const count = 1 + random.below(3); changes.length < count; ) {
      const kind = this.choose(CHANGES);
      const change = this[kind]();
      if (change) changes.push({ kind, ...change });
    }
    const runs = layout.state === "project" ? RUNS : { up: 16, rollback: 3 };
    const run = this.choose(this.earlier ? runs : { ...runs, rollback: 0 }) as Step["run"];
    const side = random.pick(["client", "script"] as const);
    const kills = random.percent(18) && this.uses(`kill-${side}`) && !(side === "client" && this.userIsNew);
    if (kills && run !== "rollback") changes.push({ kind: "edit", ...this.editService() });
    const kill = kills ? { side, host: random.pick(layout.hosts) } : undefined;
    this.earlier = structuredClone(this.site);
    this.noteRun(run, kill);
    return { changes, site: this.earlier, run, kill };
  }

  edit() {
    const mapping = this.random.pick(this.site.mappings);
    const part = this.random.pick(["text", "text", "chmod", "symlink"]);
    if (part === "text") mapping.text = this.fresh("text ");
    if (part === "chmod") mapping.chmod = this.mode();
    if (part === "symlink") mapping.symlink = mapping.symlink ? undefined : this.free(LINKS);
    return { detail: JSON.stringify(mapping) };
  }

  add() {
    const { random, site } = this;
    if (site.mappings.length >= MOST_MAPPINGS) return;
    const mapping: Mapping = {
      dst: this.free(PATHS),
      text: this.fresh("text "),
      chmod: random.percent(40) ? this.mode() : undefined,
      service: random.percent(40) ? random.pick(SERVICES) : undefined,
      symlink: random.percent(20) ? this.free(LINKS) : undefined,
    };
    if (mapping.dst.startsWith("/") || random.percent(25)) mapping.chown = "deploy:deploy";
    site.mappings.push(mapping);
    return { detail: JSON.stringify(mapping) };
  }

  rename() {
    const mapping = this.random.pick(this.site.mappings);
    const from = mapping.dst;
    mapping.dst = this.free(PATHS, from);
    if (mapping.dst.startsWith("/")) mapping.chown = "deploy:deploy";
    return { detail: `${from} to ${mapping.dst}` };
  }

  drop() {
    const { mappings } = this.site;
    if (mappings.length > 1) return { detail: mappings.splice(this.random.below(mappings.length), 1)[0].dst };
  }

  regroup() {
    const { random, site } = this;
    if (random.percent(40)) {
      site.resourcePer = site.resourcePer === "file" ? "host" : "file";
      return { detail: `a resource per ${site.resourcePer}` };
    }
    const mapping = random.pick(site.mappings);
    mapping.service = random.pick([undefined, ...SERVICES].filter((service) => service !== mapping.service));
    return { detail: `${mapping.dst} to service ${mapping.service ?? "none"}` };
  }

  address() {
    return this.reroute("address");
  }

  port() {
    return this.reroute("port");
  }

  user() {
    const { site } = this;
    const login = this.random.pick((["deploy", "sudo", "root"] as const).filter((each) => each !== site.login));
    if (actingUser({ ...site, login }) !== actingUser(site)) {
      if (this.stateIsBehind || (login === "deploy" && this.rootMadeFolders)) return;
      this.userIsNew = true;
    }
    site.login = login;
    return { detail: login };
  }

  move() {
    this.site.repository = this.fresh("repository");
    return { detail: `to ${this.site.repository}` };
  }

  lose() {
    if (this.userIsNew || !this.earlier) return;
    this.stateIsBehind = true;
    return { detail: "the state" };
  }

  hand() {
    const { random, earlier } = this;
    if (!earlier) return;
    const host = random.pick(this.layout.hosts);
    const location = locate(random.pick(earlier.mappings).dst, actingUser(earlier));
    const text = random.percent(70) ? this.fresh("hand edit ") : undefined;
    return { detail: `${host}:${location}, ${text ?? "deleted"}`, hand: { host, location, text } };
  }

  /** Makes sure that a `check` runs. */
  private editService() {
    const { mappings } = this.site;
    const mapping = mappings.find(({ service }) => service) ?? this.random.pick(mappings);
    Object.assign(mapping, { text: this.fresh("text "), service: mapping.service ?? SERVICES[0] });
    return { detail: JSON.stringify(mapping) };
  }

  private reroute(part: "address" | "port") {
    const door = this.random.pick(this.site.doors);
    const close = this.random.percent(50) ? { ...door } : undefined;
    door[part]++;
    return { detail: `of ${door.host}, the old one ${close ? "closed" : "still open"}`, open: { ...door }, close };
  }

  /** Keeps track of the limits. Only a whole `pulumi-tmpl up` is sure to succeed, and to put everything in order. */
  private noteRun(run: Step["run"], kill: Step["kill"]) {
    const settles = run === "up" && !kill;
    const isRoot = actingUser(this.site) === "root";
    const needed = sharedFolders(this.site);
    if (kill?.side === "client" || (kill && this.stateMayBeEmpty)) this.stateIsBehind = true;
    if (run === "rollback") this.stateMayBeEmpty = true;
    if (settles) this.stateIsBehind = this.stateMayBeEmpty = this.userIsNew = this.rootMadeFolders = false;

    const kept = this.deploysFolders.filter((folder) => run !== "rollback" && needed.includes(folder));
    this.deploysFolders = settles && !isRoot ? needed : kept;
    if (isRoot && (run === "rollback" || needed.length > kept.length)) this.rootMadeFolders = true;
  }

  private choose(weights: Record<string, number>) {
    const used = Object.entries(weights).filter(([kind]) => this.uses(kind));
    return this.random.pick(used.flatMap(([kind, weight]) => Array<string>(weight).fill(kind)));
  }

  /** A path whose place no mapping has. A path that is being left may come back under its other name. */
  private free(paths: string[], leaving?: string) {
    const others = this.site.mappings.flatMap(pathsOf).filter((path) => path !== leaving);
    const taken = others.map((path) => locate(path, "deploy"));
    return this.random.pick(paths.filter((path) => path !== leaving && !taken.includes(locate(path, "deploy"))));
  }

  private mode() {
    return this.random.pick(["0600", "0640", "0644", "0755"]);
  }

  private fresh(prefix: string) {
    return `${prefix}${++this.counter}`;
  }
}
