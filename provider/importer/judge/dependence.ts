// All that a task depends on, through its variables, their values and its templates.

import { basename, dirname, join } from "node:path";
import { remember, TmplError } from "../../common/index.js";
import { readText } from "../../config/index.js";
import type { EnvironmentOptions } from "../../jinja/index.js";
import { withOptionNames } from "../../jinja/index.js";
import { str, type Value } from "../../python/index.js";
import { type Condition, type Step, TASK_INCLUDES } from "../model.js";
import { filesIn, findMatches, kindAt, ROLE_PATH } from "../read/files.js";
import { piecesOf } from "../text/expressions.js";
import { isTemplated, textsIn } from "../text/values.js";
import type { Definitions } from "./definitions.js";
import { type Reads, readsOf } from "./reads.js";
import { spellingsOf } from "./spellings.js";

export interface Dependence {
  /** Variables from outside the task, and those of its `vars` that it uses. */
  names: Set<string>;
  own: Set<string>;
  parts: Reads[];
  /** The first text or template that cannot be parsed. */
  broken?: string;
}

export class Tracer {
  readonly #texts = new Map<string, Reads>();
  readonly #templates = new Map<string, Reads>();
  readonly #steps = new Map<Step, Dependence>();

  /** `others` are names that exist without a definition, such as registered ones. */
  constructor(
    readonly definitions: Definitions,
    private readonly base: string,
    private readonly others: string[],
  ) {}

  of(step: Step): Dependence {
    return remember(this.#steps, step, () => {
      const { task, loop, inherited } = step;
      const isInclude = step.role || TASK_INCLUDES.includes(task.module);
      const used = ["no_log", "diff", "become_user", ...(step.unit.handlers.includes(step) ? ["environment"] : [])];
      const terms = Object.entries(task.keys).flatMap(([key, value]) =>
        key.startsWith("with_") && !loop ? [value] : [],
      );
      const values = [
        ...Object.values(task.args),
        task.freeForm ?? null,
        ...terms,
        ...used.map((key) => inherited[key] ?? null),
      ];
      const source = task.module === "template" ? str(task.args.src ?? "") : undefined;
      return this.trace(
        step,
        [loop?.items ?? null, ...step.when.map(asTemplate), ...(isInclude ? [] : values)],
        source,
      );
    });
  }

  trace(step: Step, values: Value[], source?: string): Dependence {
    const found: Dependence = { names: new Set(), own: new Set(), parts: [] };
    const seen = new Set<string>();
    const mentioned: string[] = [];
    const templates: [name: string, beside?: string][] = source ? [[source]] : [];
    const readValue = (value: Value, owner: string): void => {
      for (const text of textsIn(value)) {
        mentioned.push(text);
        if (isTemplated(text))
          take(
            remember(this.#texts, text, () => readsOf(text)),
            owner,
          );
      }
    };
    const readName = (name: string): void => {
      const isOwn = Object.hasOwn(step.vars, name);
      if (name === step.loop?.as || found.own.has(name) || found.names.has(name)) return;
      found[isOwn ? "own" : "names"].add(name);
      readValue(isOwn ? step.vars[name] : this.definitions.of(name), `the value of ${name}`);
    };
    const take = (reads: Reads, owner: string, beside?: string): void => {
      found.parts.push(reads);
      if (reads.isBroken) found.broken ??= owner;
      for (const name of [...reads.names, ...this.#namesWith(reads.fragments)]) readName(name);
      for (const name of reads.templates) templates.push([name, beside]);
    };
    readValue(values, "one of its values");
    for (const [name, beside] of templates) {
      for (const path of this.#find(name, step, beside, mentioned).filter((one) => !seen.has(one))) {
        seen.add(path);
        const options = syntaxOf(step.task.args);
        const reads = remember(this.#templates, path + JSON.stringify(options), () => readTemplate(path, options));
        take(reads, `the template ${basename(path)}`, dirname(path));
      }
    }
    return found;
  }

  /** Parts that are too short to tell names apart are ignored. */
  #namesWith(fragments: string[]): string[] {
    const words = fragments.flatMap((fragment) => fragment.match(/\w{3,}/g) ?? []);
    if (words.length === 0) return [];
    return [...this.definitions.names, ...this.others].filter((name) => words.every((word) => name.includes(word)));
  }

  /** For a name that is all variable: the templates that the values around it mention. */
  #find(name: string, step: Step, beside: string | undefined, mentioned: string[]): string[] {
    const folders = [step.unit.folder, this.base].flatMap((folder) => [join(folder, "templates"), folder]);
    const places = [...folders.slice(0, 2), ...(beside ? [beside] : []), ...folders.slice(2)];
    const spelt = spellingsOf(name, step, this.definitions).map((one) => one.replace(/\{\{.*?\}\}/gs, "{{ part }}"));
    const named = [...spelt, name.replace(ROLE_PATH, "")].filter((one) => !isOpen(one));
    const paths = named.flatMap((one) => [...findMatches(one, places).values()]);
    if (isTemplated(name) && (isOpen(name) || paths.length === 0)) {
      paths.push(...filesIn(folders[0]).filter((path) => mentioned.some((text) => text.includes(basename(path)))));
    }
    return paths.filter((path) => kindAt(path) === "file");
  }
}

export const asTemplate = ({ text }: Pick<Condition, "text">): string => `{{ ${text} }}`;

/** Whether nothing of a name is written out. */
function isOpen(name: string): boolean {
  return isTemplated(name) && !piecesOf(name)?.some((piece) => typeof piece === "string" && /\w/.test(piece));
}

function readTemplate(path: string, options: EnvironmentOptions | undefined): Reads {
  try {
    const text = readText(path);
    const header = /^#jinja2:.*/.exec(text)?.[0] ?? "";
    const pairs = [...header.matchAll(/(\w+)\s*:\s*(["'])(.*?)\2/g)].map(([, key, , value]) => [key, value]);
    const own = syntaxOf(Object.fromEntries(pairs));
    return readsOf(text.slice(header.length), (own ?? options) && { ...options, ...own });
  } catch (error) {
    if (error instanceof TmplError) return { ...readsOf(""), isBroken: true };
    throw error;
  }
}

function syntaxOf(settings: Record<string, Value>): EnvironmentOptions | undefined {
  const pairs = Object.entries(settings)
    .filter(([key]) => /^(?:(?:block|variable|comment)_(?:start|end)_string|line_\w+_prefix)$/.test(key))
    .map(([key, value]) => [key, str(value)]);
  return pairs.length > 0 ? withOptionNames(Object.fromEntries(pairs)) : undefined;
}
