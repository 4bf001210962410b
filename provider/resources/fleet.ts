import * as pulumi from "@pulumi/pulumi";
import { splitWaves } from "../config/rollout.js";
import type { Target } from "../config/types.js";
import { ExitCode, TmplError } from "../errors.js";
import { openRepository } from "../render/index.js";
import type { Declaration } from "../render/types.js";
import type { FleetArgs } from "./args.js";
import { groupFiles } from "./grouping.js";
import type { DeclaredFile } from "./inputs.js";
import { asRunError, declare, hasFailed, logToEngine, lookUpSecret, ManagedFiles } from "./register.js";
import { renderEach } from "./render-each.js";
import { Resolver } from "./resolve.js";
import { type FleetSettings, fleetSchema, parseArguments } from "./schemas.js";
import { ResourceType } from "./state.js";
import { chooseTargets, type Secrets, withVariables } from "./targets.js";
import { holdsUnknown, UNKNOWN } from "./wire.js";

type Paths = Record<string, string[]>;

/** A tmpl or mkdot repository on one host or many: a resource for each file, and one for each service. */
export class Fleet extends pulumi.ComponentResource<Paths> {
  /** The paths of each host's files. */
  readonly paths: pulumi.Output<Paths>;
  private readonly declared: Promise<Paths>;

  constructor(name: string, args: FleetArgs, opts?: pulumi.ComponentResourceOptions) {
    // The engine would store a component's arguments, and a password among them may be plain text.
    super(ResourceType.Fleet, name, {}, opts);
    this.declared = declareFleet(this, name, args).catch(asRunError);
    this.paths = pulumi.output(this.getData());
  }

  /** The SDK waits for this before it counts the children, as in `dependsOn: [fleet]`. */
  protected override async initialize(): Promise<Paths> {
    // The base constructor calls this before ours has run.
    await Promise.resolve();
    return this.declared;
  }
}

async function declareFleet(parent: Fleet, fleet: string, args: FleetArgs): Promise<Paths> {
  const resolver = new Resolver();
  const settings = parseArguments(`Fleet "${fleet}"`, fleetSchema, await resolver.resolve(args));
  if (!isShapeKnown(settings)) {
    // In an update, they come from a resource that failed. To go on without the files would be to delete them.
    if (!pulumi.runtime.isDryRun()) {
      throw new TmplError(ExitCode.engine, `Fleet "${fleet}": its hosts or paths depend on a resource that failed.`);
    }
    await pulumi.log.warn("Its hosts or paths are not known yet, so this preview cannot list its files.", parent);
    return {};
  }
  const secrets = { values: resolver.secrets, keysOf: resolver.secretKeys.bind(resolver), lookUp: lookUpSecret };
  const hosts = await renderHosts(settings, secrets);
  const declared = hosts.map(({ target, declaration }) =>
    groupFiles(target, declaration, { ...settings, fleet }).map((member) => ({
      member,
      finish: declare(member.name, member, resolver.secrets),
    })),
  );

  const rollout = settings.rollout ?? hosts.find(({ declaration }) => declaration.rollout)?.declaration.rollout;
  const waves = pulumi.runtime.isDryRun() ? [declared] : splitWaves(declared, rollout);
  let failed: pulumi.Resource | undefined;
  for (const wave of waves) {
    // Left undeclared, a later wave would be deleted. Behind a failed resource, the engine skips it.
    const dependsOn = [...resolver.dependencies, ...(failed ? [failed] : [])];
    const resources = withoutStackTraces(() =>
      wave
        .flat()
        .map(({ member, finish }) => new ManagedFiles(member.type, member.name, finish(), { parent, dependsOn })),
    );
    if (wave !== waves.at(-1)) failed ??= await findFailed(resources);
  }
  return Object.fromEntries(hosts.map(({ target, declaration }) => [target.name, declaration.files.map(pathOf)]));
}

/** Whether we can tell which resources there are. Variables and connections do not decide that. */
function isShapeKnown({ config, baseDir, output, hosts, inventory, limit, resourcePer }: FleetSettings): boolean {
  const names = hosts === undefined || Array.isArray(hosts) || typeof hosts === "string" ? hosts : Object.keys(hosts);
  return !holdsUnknown([config, baseDir, output, names, inventory, limit, resourcePer]);
}

/** Renders for every host before any is touched. */
async function renderHosts(settings: FleetSettings, secrets: Secrets): Promise<RenderedHost[]> {
  const { config, baseDir, output, hosts, vars, sshConfig, sudo } = settings;
  const known = !holdsUnknown([hosts, vars, sshConfig, sudo]);
  const choice = known ? settings : { ...settings, sudo: sudo === UNKNOWN ? undefined : sudo };
  const targets = await chooseTargets(choice, pulumi.getStack(), logToEngine);
  const repository = openRepository({ config, baseDir, output, log: logToEngine });
  try {
    const render = (target: Target): Promise<Declaration<DeclaredFile>> =>
      known ? repository.render(withVariables(target, settings, secrets)) : repository.list(target.name);
    const declarations = await renderEach(targets, render, logToEngine);
    return targets.map((target, index) => ({ target, declaration: declarations[index] }));
  } finally {
    await repository.close();
  }
}

interface RenderedHost {
  target: Target;
  declaration: Declaration<DeclaredFile>;
}

/** We wait for a wave here, since a dependency of each file on each earlier one would swell the state. */
async function findFailed(resources: ManagedFiles[]): Promise<ManagedFiles | undefined> {
  return resources[(await Promise.all(resources.map(hasFailed))).indexOf(true)];
}

/** The SDK takes dozens of traces for each resource and stores one, though these would all lead to the same line. */
function withoutStackTraces<Result>(register: () => Result): Result {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Object.assign(Error, { stackTraceLimit: 0, prepareStackTrace: String });
  try {
    return register();
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}

function pathOf({ path }: DeclaredFile): string {
  return path;
}
