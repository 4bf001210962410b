// The options that a project's own program gave its resources, which the command must not strip when it takes a turn.
import type { CustomResourceOptions } from "@pulumi/pulumi";
import { ExitCode, mapValues, remember, TmplError } from "../common/index.js";
import { ResourceType } from "../resources/index.js";
import { DEFAULT_FLEET } from "../site/index.js";
import { nameOf } from "./names.js";
import type { StackState, StoredResource } from "./types.js";

/** As Pulumi's deployment format has them. */
interface StoredOptions {
  protect?: boolean;
  retainOnDelete?: boolean;
  additionalSecretOutputs?: string[];
  /** In seconds. */
  customTimeouts?: Record<string, number>;
}

/** These change what an update does, or need the program itself, so the command's plan would not be true. */
const BEYOND_US = [
  "ignoreChanges",
  "replaceOnChanges",
  "deletedWith",
  "replaceWith",
  "replacementTrigger",
  "resourceHooks",
];

const known = new WeakMap<StackState, FleetOptions>();

/** The options of a stack's fleet and of its members. */
export class FleetOptions {
  readonly #fleet: StoredResource | undefined;
  readonly #members: Map<string, StoredResource>;

  /** The same for one state, however many hosts ask. */
  static of(state: StackState | undefined): FleetOptions {
    return state ? remember(known, state, () => new FleetOptions(state)) : new FleetOptions(state);
  }

  private constructor(state: StackState | undefined) {
    const resources = state?.resources ?? [];
    this.#fleet = resources.find(({ type }) => type === ResourceType.Fleet);
    const members = resources.filter((each) => each.parent === this.#fleet?.urn && !each.delete);
    this.#members = new Map(members.map((each) => [nameOf(each.urn), each]));
  }

  get fleetName(): string {
    return this.#fleet ? nameOf(this.#fleet.urn) : DEFAULT_FLEET;
  }

  get ofFleet(): Pick<CustomResourceOptions, "protect" | "retainOnDelete"> {
    const { protect, retainOnDelete } = (this.#fleet ?? {}) as StoredOptions;
    return { protect, retainOnDelete };
  }

  /** A new member has the fleet's. */
  ofMember(name: string): CustomResourceOptions {
    const stored = this.#members.get(name) as StoredOptions | undefined;
    if (stored === undefined) return this.ofFleet;
    const { protect = false, retainOnDelete = false, additionalSecretOutputs, customTimeouts } = stored;
    const timeouts = customTimeouts && mapValues(customTimeouts, (seconds) => `${seconds}s`);
    return { protect, retainOnDelete, additionalSecretOutputs, customTimeouts: timeouts };
  }

  requireRepeatable(stack: string): void {
    for (const [name, stored] of this.#members) {
      const option = BEYOND_US.find((key) => Object.keys(Object(Reflect.get(stored, key) ?? {})).length > 0);
      if (option === undefined) continue;
      const problem = `In the stack ${stack}, "${name}" has the option ${option}, which only its own program can give.`;
      throw new TmplError(ExitCode.engine, `${problem} Use the pulumi command for this stack.`);
    }
  }

  /** Throws, as the engine would after it had changed other files. */
  requireDeletable(host: string, names: string[]): void {
    const guarded = names.filter((name) => this.ofMember(name).protect);
    if (guarded.length === 0) return;
    const others = guarded.length > 1 ? ` and ${guarded.length - 1} more are` : " is";
    const remedy = "To allow that, take protect out of the program and run pulumi up, or run pulumi state unprotect.";
    throw new TmplError(
      ExitCode.engine,
      `${host}: "${guarded[0]}"${others} protected, and would be deleted. ${remedy}`,
    );
  }
}
