import type { ProjectChoice } from "../engine/types.js";
import type { Target } from "../inventory/types.js";
import type { BytecodeCache } from "../jinja/index.js";
import type { Change, RunRecord, Scope } from "../plan/types.js";
import type { Overrides } from "../site/types.js";

/** What to work on. */
export interface FleetRequest {
  overrides: Overrides;
  place: ProjectChoice;
  /** One stack for the whole fleet. Default: a stack for each host. */
  stack?: string;
  /** How many hosts to work on at once. */
  parallel: number;
  /** Keeps compiled templates between runs. */
  bytecodeCache?: BytecodeCache;
}

/** Whoever made a request: they hear how it goes, and decide what only they can. */
export interface Operator {
  notify(event: FleetEvent): void;
  approve(proposal: Proposal): Promise<boolean>;
  /** `approve` waits for nobody, so the hosts need no second look afterwards. */
  readonly isPreapproved?: boolean;
  /** Whether Pulumi, which is missing, may be installed in this folder. */
  mayInstallEngine(folder: string): Promise<boolean>;
  /** Runs work that must not be cut off half way. Once `stop` is aborted, it starts nothing more. */
  shield<Result>(work: (stop: AbortSignal) => Promise<Result>): Promise<Result>;
}

/** What is being done on the hosts. Only one phase is under way at a time. */
export type Phase = "reading" | "comparing" | "recovering" | "applying" | "rolling back" | "destroying" | "pruning";

export type FleetEvent =
  | { kind: "message"; level: "info" | "warning" | "error"; text: string }
  | { kind: "phase"; phase: Phase; hosts: string[] }
  | { kind: "host"; host: string; status: "started" | "done" | "failed" | "skipped" }
  | { kind: "phase ended" };

/** What would be done, if the operator agrees. */
export interface Proposal {
  action: "up" | "rollback" | "destroy";
  plans: HostPlan[];
  /** The hosts that have work, be it only in the state. */
  hosts: string[];
  /** The hosts that are left out, as those that cannot be reached are. */
  failed: FailedHost[];
  /** The state or a host has moved since an earlier proposal of this run, which this one replaces. */
  again?: boolean;
}

/** How a request ended. */
export interface FleetResult {
  plans: HostPlan[];
  hosts: HostResult[];
  /** The run's id, if anything was attempted. */
  run?: string;
  /** The operator said no, or asked us to stop. */
  ending?: "declined" | "interrupted";
}

/** One host's plan. */
export interface HostPlan {
  host: string;
  changes: readonly Change[];
}

/** How a request ended on one host. */
export type HostResult = { host: string } & (
  | {
      /** `planned` reads "1 to create", `applied` reads "1 created". */
      status: "planned" | "applied";
      changes: readonly Change[];
      /** A few words for the end of the line, such as "rolled back". */
      note?: string;
    }
  | {
      status: "failed";
      error: unknown;
      /** What was changed all the same, by the transactions that succeeded. */
      changes?: readonly Change[];
    }
  | { status: "skipped"; reason: string }
);

export type FailedHost = Extract<HostResult, { status: "failed" }>;

/** One host's runs, newest first. Plain JSON. */
export interface HostHistory {
  host: string;
  runs: readonly RunRecord[];
}

/** The copies in one host's journal that can go, and how many must stay. Plain JSON. */
export interface HostSpares {
  host: string;
  copies: string[];
  needed: number;
}

/** A host that a request works on. */
export interface Destination extends Pick<Target, "name" | "connection"> {
  stack: string;
  /** The names that its paths are recorded under, if its stack was renamed and has not been updated since. */
  scope?: Scope;
}

/** How one step went on one host. */
export type Attempt<Host, Value> = { host: Host; value: Value } | { host: Host; error: unknown };
