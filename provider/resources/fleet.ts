import * as pulumi from "@pulumi/pulumi";
import { ExitCode, holdsUnknown, settleAll, TmplError } from "../common/index.js";
import type { Service } from "../plan/types.js";
import {
  chooseTargets,
  groupFiles,
  listHosts,
  planWaves,
  renderHosts,
  resolveSettings,
  secretsOfState,
} from "../site/index.js";
import type { RenderedHost, Settings } from "../site/types.js";
import type { FleetArgs } from "./args.js";
import { briefHost } from "./briefing.js";
import { forStorage } from "./inputs.js";
import { refuseVainOptions } from "./options.js";
import { asRunError, logToEngine, lookUpSecret } from "./register.js";
import { registerFleet } from "./register-fleet.js";
import { Resolver } from "./resolve.js";
import { ResourceType } from "./state.js";

type Paths = Record<string, string[]>;

/** A tmpl or mkdot repository on one host or many: a resource for each file, and one for each service. */
export class Fleet extends pulumi.ComponentResource<Paths> {
  /** The paths of each host's files. */
  readonly paths: pulumi.Output<Paths>;
  private readonly declared: Promise<Paths>;

  constructor(name: string, args: FleetArgs, opts?: pulumi.ComponentResourceOptions) {
    // The engine would store a component's arguments, and a password among them may be plain text.
    super(ResourceType.Fleet, name, {}, opts);
    this.declared = declareFleet(this, name, args, opts).catch(asRunError);
    this.paths = pulumi.output(this.getData());
  }

  /** The SDK waits for this before it counts the children, as in `dependsOn: [fleet]`. */
  protected override async initialize(): Promise<Paths> {
    // The base constructor calls this before ours has run.
    await Promise.resolve();
    return this.declared;
  }
}

async function declareFleet(
  parent: Fleet,
  name: string,
  args: FleetArgs,
  opts?: pulumi.ComponentResourceOptions,
): Promise<Paths> {
  refuseVainOptions(`Fleet "${name}"`, opts, false);
  const resolver = new Resolver();
  const secrets = { values: resolver.secrets, keysOf: resolver.secretKeys.bind(resolver), lookUp: lookUpSecret };
  const values = await resolver.resolve(args);
  const settings = await resolveSettings({ label: `Fleet "${name}"`, values, secrets });
  if (!isShapeKnown(settings) || holdsUnknown((values as FleetArgs).vaultPassword)) {
    await admitUnknown(parent, name, "its hosts or paths", "its files.");
    return {};
  }
  const hosts = await declareHosts(parent, settings);
  const undecided = [...new Set(hosts.flatMap(({ declaration }) => declaration.undecided ?? []))];
  if (undecided.length > 0) {
    const places = undecided.map((place) => `\n  ${place}`).join("");
    await admitUnknown(
      parent,
      name,
      "some of its entries",
      `these entries and includes, and shows any of their paths that exist as deleted:${places}`,
    );
  }
  const waves = pulumi.runtime.isDryRun() ? [hosts] : planWaves(hosts);
  await registerFleet(parent, {
    waves: waves.map((wave) =>
      wave
        .flatMap((host) => groupFiles(host, name))
        .map((member) => forStorage(member, process.cwd(), opts?.retainOnDelete)),
    ),
    briefed: hosts.map(({ host, declaration }) =>
      briefHost(host, { ...declaration, services: idleServices(declaration) }),
    ),
    secrets: secretsOfState(
      settings,
      hosts.map(({ host }) => host),
    ),
    dependsOn: [...resolver.dependencies],
  });
  return Object.fromEntries(
    hosts.map(({ host, declaration }) => [host.name, declaration.files.map(({ path }) => path)]),
  );
}

/** In an update, what is unknown comes from a resource that failed. To go on without the files would be to delete them. */
async function admitUnknown(fleet: Fleet, name: string, what: string, omitted: string): Promise<void> {
  if (!pulumi.runtime.isDryRun()) {
    throw new TmplError(ExitCode.engine, `Fleet "${name}": ${what} depend on a resource that failed.`);
  }
  const subject = what.charAt(0).toUpperCase() + what.slice(1);
  await pulumi.log.warn(`${subject} are not known yet, so this preview cannot list ${omitted}`, fleet);
}

/** Whether we can tell which resources there are. Variables and connections decide that only for some entries. */
function isShapeKnown({ config, baseDir, output, hosts, inventory, limit, resourcePer }: Settings): boolean {
  const names = hosts === undefined || Array.isArray(hosts) || typeof hosts === "string" ? hosts : Object.keys(hosts);
  return !holdsUnknown([config, baseDir, output, names, inventory, limit, resourcePer]);
}

/** Each host's files, with their content if all that goes into it is known. */
async function declareHosts(parent: Fleet, settings: Settings): Promise<RenderedHost[]> {
  const targets = await chooseTargets(settings, pulumi.getStack(), logToEngine);
  const hosts = targets.map((target) => ({ ...target, settings }));
  const options = {
    log: logToEngine,
    announce: (message: string): void => void pulumi.log.info(message, parent, undefined, true),
  };
  if (holdsUnknown([settings.hosts, settings.vars, settings.sshConfig, settings.sudo, settings.journal]))
    return listHosts(hosts, options);
  const rendered = await renderHosts(hosts, options);
  return settleAll(rendered.map(async (each) => ("error" in each ? Promise.reject(each.error) : each)));
}

/** Those that no file belongs to, and so no resource tells the provider of. One may just have lost its last file. */
function idleServices({ files, services }: RenderedHost["declaration"]): Record<string, Service> {
  const used = new Set(files.map(({ service }) => service));
  return Object.fromEntries(Object.entries(services).filter(([name]) => !used.has(name)));
}
