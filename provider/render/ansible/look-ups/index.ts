// `lookup`, `query` and `q`. What a look-up gives is never evaluated again.

import { VaultError } from "../../../config/index.js";
import { Marker, MarkerError, Plugin, viewOf, withStrictItems } from "../../../jinja/index.js";
import {
  builtin,
  type Callable,
  repr,
  str,
  TemplateError,
  textOf,
  truthy,
  unsupported,
  type Value,
} from "../../../python/index.js";
import { fileLookUps } from "./files.js";
import { listLookUps } from "./lists.js";
import { outsideLookUps } from "./outside.js";
import type { LookUp, Reach } from "./types.js";
import { variableLookUps } from "./variables.js";

const LOOK_UPS: Record<string, LookUp> = { ...fileLookUps, ...listLookUps, ...outsideLookUps, ...variableLookUps };

/** These say that we cannot give Ansible's answer, which `errors='ignore'` must not hide. */
const OUR_OWN_ERRORS = ["NotSupportedError", "LimitError"];

/** `reachOfCaller` is asked at each call. */
export function lookUpFunctions(reachOfCaller: () => Reach): Record<string, Callable> {
  const declare = (name: string, wantsList: boolean): Callable =>
    new Plugin(
      builtin(`${name}(name, /, *terms, **options)`, (plugin: Value, terms: Value[], options: Map<string, Value>) =>
        lookUp(str(plugin), terms, wantsList ? options.set("wantlist", true) : options, reachOfCaller()),
      ),
      { takesMarkers: true, readsMarkers: true },
    );
  return { lookup: declare("lookup", false), query: declare("query", true), q: declare("q", true) };
}

function lookUp(name: string, written: Value[], options: Map<string, Value>, reach: Reach): Value {
  const plugin = find(name);
  const terms = written.map((term) => evaluateEmbedded(term, reach));
  const marker = [...terms, ...options.values()].find((value) => value instanceof Marker);
  if (marker && !plugin.takesMarkers) return marker;
  const wantsList = truthy(options.get("wantlist") ?? false);
  const errors = options.get("errors");
  for (const key of options.keys()) {
    if (!["wantlist", "errors", ...(plugin.options ?? [])].includes(key))
      throw unsupported(`the option ${repr(key)} of the look-up ${repr(name)}`);
  }
  if (reach.ground.isVoid()) return [];

  let found: Value[];
  try {
    found = withStrictItems(true, () => plugin.run(terms, options, reach));
  } catch (error) {
    const isOwn =
      error instanceof TemplateError &&
      !(error instanceof MarkerError) &&
      !(error instanceof VaultError) &&
      !OUR_OWN_ERRORS.includes(error.name);
    if (!isOwn || (errors !== "ignore" && errors !== "warn")) throw error;
    const { around } = reach.ground;
    if (errors === "warn") around.warn(`${around.file.label}: a look-up failed: ${around.file.show(error.reason)}`);
    return wantsList ? [] : null;
  }
  if (wantsList || found.length === 0) return found;
  if (found.length === 1) return found[0];
  return withStrictItems(true, () =>
    found.every((item) => textOf(item) !== undefined) ? found.map(str).join(",") : found,
  );
}

export const hasLookUp = (name: string): boolean => Object.hasOwn(LOOK_UPS, shortened(name));

function shortened(name: string): string {
  return name.replace(/^(?:ansible\.(?:builtin|legacy)|community\.general(?=\.flattened$))\./, "");
}

function find(name: string): LookUp {
  if (hasLookUp(name)) return LOOK_UPS[shortened(name)];
  throw unsupported(`the look-up ${repr(name)}`);
}

function evaluateEmbedded(term: Value, reach: Reach): Value {
  if (typeof term === "string") return reach.evaluateTerm(term);
  return viewOf(term, (item) => evaluateEmbedded(item, reach));
}
