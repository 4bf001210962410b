// Facts, `hostvars` and `vars`: the variables that are found only when somebody asks for them.

import { Wrapped } from "../../config/index.js";
import { Deferred, DictOfDeferred, Lacking, Marker, toMarker } from "../../jinja/index.js";
import { Dict, TemplateError, textOf, unsupported, type Value } from "../../python/index.js";
import { type Layer, Scope } from "../scope.js";
import { builtIn, builtInNames } from "./built-ins.js";
import { isUnsteady, mayBeFact } from "./facts/names.js";
import { Templar } from "./templar.js";
import type { Ground } from "./types.js";

const PREFIX = "ansible_";

/** A variable that nobody has set, as a task of the host sees it. */
export function fallbackOfTask(ground: Ground): (name: string, templar: Templar) => Value | undefined {
  return (name, templar) => {
    if (name === "hostvars") return hostVariables(ground, templar);
    if (name === "vars") return variablesAsMap(templar, [...templar.scope.namesFromWeakest(), ...builtInNames.ofTask]);
    return orElse(builtIn(name, true, ground, templar), () => fact(name, ground.target.name, ground, templar));
  };
}

function fact(name: string, host: string, ground: Ground, templar: Templar): Value | undefined {
  const key = name.slice(PREFIX.length);
  if (!name.startsWith(PREFIX) || (key !== "facts" && !mayBeFact(key))) return undefined;
  const given = templar.declared("ansible_facts");
  if (given instanceof Dict) return orElse(given.get(key), () => (key === "local" ? given.get(name) : undefined));
  if (given !== undefined) return given instanceof Marker ? given : undefined;

  const facts = ground.factsOf(host);
  if (!facts) return unfetched;
  const interpreter = (): Value | undefined => templar.declared("ansible_python_interpreter");
  if (isUnsteady(key)) ground.around.noteVarying(name);
  return orMarker(() => (key === "facts" ? facts.all(interpreter) : facts.read(key, interpreter)));
}

function orMarker(read: () => Value | undefined): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return toMarker(error);
  }
}

/**
 * Stands for a fact until the attempt is made again.
 * It lets a template go on, so that one visit can fetch the facts of all the hosts that a loop asks about.
 */
class UnfetchedFact extends Lacking {
  override toString = (): string => "";
  override repr = (): string => "";
  override isTruthy = (): boolean => false;
  override length = (): number => 0;
  override iterate = (): Value[] => [];
  override equals = (): boolean => false;
  override hashKey = (): unknown => this;
  override compare = (): never => Number.NaN as never;
  override operate = (): never => this as never;
  override from = (): Marker => this;
}

const unfetched = new UnfetchedFact({}, unsupported("a fact that has not been fetched"));

function hostVariables(ground: Ground, { reading, scope }: Templar): Dict {
  const { target } = ground;
  const all = target.vars.hostvars as Record<string, Record<string, unknown>>;
  const ofHost = (host: string): Value => {
    if (all[host] instanceof Wrapped) return orMarker(() => (all[host] as unknown as Wrapped).open()) ?? null;
    const secret = target.secretVars?.has("hostvars");
    const isSecret = (name: string): boolean | undefined =>
      host === target.name ? target.secretVars?.has(name) : secret;
    const inventory: Layer = {
      names: () => Object.keys(all[host]),
      get: (name) =>
        Object.hasOwn(all[host], name) ? { original: all[host][name], secret: isSecret(name) } : undefined,
      origins: () => [{ place: `the inventory, for ${host}`, value: null }],
    };
    const { strong, learnt, shared } = scope.setting.acrossHosts(host === target.name);
    const members = new Scope(strong, [], [...learnt, inventory]);
    const fallback = (name: string, templar: Templar): Value | undefined =>
      orElse(builtIn(name, false, ground, templar), () => fact(name, host, ground, templar));
    const whole = new Scope(strong, [], [...learnt, inventory, ...shared], scope.setting);
    const templar = new Templar(reading, whole, fallback);
    const isMember = (name: string): boolean => members.get(name) !== undefined;
    return variablesAsMap(templar, [...members.namesFromWeakest(), ...builtInNames.ofHost], (name) =>
      isMember(name) ? templar.variable(name) : fallback(name, templar),
    );
  };
  return new AnsweringDict(Object.keys(all), (host) => (Object.hasOwn(all, host) ? ofHost(host) : undefined));
}

/** Facts are found in it by name, but are not among its keys. */
function variablesAsMap(
  templar: Templar,
  names: string[],
  read = (name: string): Value | undefined =>
    ["vars", "hostvars"].includes(name) ? undefined : templar.variable(name),
): Dict {
  const isSet = (name: string): boolean => templar.scope.get(name) !== undefined || read(name) !== undefined;
  return new AnsweringDict(names.filter(isSet), read);
}

/** A map whose values are found when they are read. It may answer for keys that it does not list. */
class AnsweringDict extends DictOfDeferred {
  constructor(
    names: string[],
    private readonly find: (name: string) => Value | undefined,
  ) {
    super();
    for (const name of names) this.set(name, new Deferred(() => find(name) ?? null));
  }

  override get(key: Value): Value | undefined {
    const name = textOf(key);
    return super.has(key) || name === undefined ? super.get(key) : this.find(name);
  }

  override has(key: Value): boolean {
    if (super.has(key)) return true;
    const value = this.get(key);
    return value instanceof Marker && value.error && value !== unfetched ? value.fail() : value !== undefined;
  }
}

function orElse(value: Value | undefined, other: () => Value | undefined): Value | undefined {
  return value === undefined ? other() : value;
}
