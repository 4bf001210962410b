import { didYouMean, type TmplError } from "../common/index.js";
import { Unsafe } from "../config/index.js";
import { Dict, type Value } from "../python/index.js";
import { type Document, toVariables } from "./document.js";
import type { Group, Inventory, Mark } from "./inventory.js";
import { attempt, mistake, throwAll } from "./mistakes.js";
import { parseHostPattern } from "./ranges.js";

const SECTIONS = ["hosts", "vars", "children"];
const LAYOUT = 'Hosts go under a group\'s "hosts:", each with a colon after its name.';

/** Adds an inventory in Ansible's YAML format. What Ansible skips with a warning is an error, since it drops hosts. */
export function readYaml(inventory: Inventory, { value, placeOf, describe }: Document, mark: Mark): void {
  const errors: TmplError[] = [];

  const each = (dict: Dict, read: (key: Value, item: Value, place: string) => void): void => {
    for (const [key, item] of dict) {
      const place = placeOf(dict, key);
      attempt(errors, place, () => read(key, item, place));
    }
  };

  const addHosts = (group: Group, pattern: Value, body: Value, place: string): void => {
    const { names, port } = parseHostPattern(nameOf(pattern, "host"));
    const vars = toVariables(mapOf(body || null, "a host's variables must be a map."));
    for (const [name, item] of vars) vars.set(name, mark(item));
    for (const name of names) inventory.addHost(name, group, { place, vars, port });
  };

  const readGroup = (name: Value, body: Value): Group => {
    const group = inventory.addGroup(nameOf(name, "group"));
    each(
      mapOf(body, `the group "${group.name}" must be a map with hosts, vars or children. ${LAYOUT}`),
      (key, section, start) => {
        if (typeof key !== "string" || !SECTIONS.includes(key)) {
          const hint = didYouMean(String(key), SECTIONS);
          throw mistake(`a group has only hosts, vars and children, not "${key}".${hint}`);
        }
        const only = section instanceof Unsafe ? section.text : section;
        // YAML joins names on several lines into one text.
        const isOneName = typeof only === "string" && key !== "vars" && !/\s/.test(only);
        const entries = isOneName ? new Dict([[only, null]]) : section;
        each(
          mapOf(entries, `${key} must be a map: write each name with a colon after it, and no dash.`),
          (id, item, at) => {
            if (key === "hosts") addHosts(group, id, item, entries === section ? at : start);
            else if (key === "vars") inventory.setVariable(group, String(id), mark(item), at);
            else inventory.addChild(group, readGroup(id, item));
          },
        );
      },
    );
    return group;
  };

  each(mapOf(value, describe(`a YAML inventory is a map of groups, such as all. ${LAYOUT}`)), readGroup);
  throwAll(errors);
}

function mapOf(value: Value, complaint: string): Dict {
  if (value !== null && !(value instanceof Dict)) throw mistake(complaint);
  return value ?? new Dict();
}

function nameOf(key: Value, kind: string): string {
  if (typeof key !== "string" || key === "") throw mistake(`the name of a ${kind} must be text. Put it in quotes.`);
  return key;
}
