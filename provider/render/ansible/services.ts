// In Ansible's dialect a service's commands are templates, as a handler's arguments are.

import { type Composition, type Field, isTemplate, type Part, Problems } from "../../config/index.js";
import type { Service } from "../../plan/types.js";
import { Dict, str } from "../../python/index.js";
import type { Evaluator } from "../dialect.js";

const COMMANDS = ["check", "reload", "health"] as const;

/** A service that no entry uses cannot fail. It is left out if it would. */
export function evaluateServices(
  services: Record<string, Service>,
  used: ReadonlySet<string | undefined>,
  composition: Composition,
  { fields, scopes }: Evaluator,
  problems: Problems,
): Record<string, Service> {
  const evaluate = (name: string, service: Service): Service => {
    const result = { ...service };
    for (const key of COMMANDS.filter((each) => isTemplate(service[each] ?? ""))) {
      const texts = definitionsOf(name, key, composition).map(([field, part]) =>
        str(fields.plain(field, scopes.of(part)) ?? ""),
      );
      const commands = [...new Set(texts)].filter((text) => text.trim() !== "");
      // A role that is used twice may mean two daemons by one service.
      if (commands.length === 0) delete result[key];
      else result[key] = commands.length === 1 ? commands[0] : commands.map((text) => `(\n${text}\n)`).join(" && ");
    }
    return result;
  };
  return Object.fromEntries(
    Object.entries(services).flatMap(([name, service]) => {
      const result = (used.has(name) ? problems : new Problems()).attempt(() => evaluate(name, service));
      return result ? [[name, result]] : [];
    }),
  );
}

/** Those that are the same for every host. */
export function literalServices(services: Record<string, Service>): Record<string, Service> {
  const isLiteral = (service: Service): boolean => COMMANDS.every((key) => !isTemplate(service[key] ?? ""));
  return Object.fromEntries(Object.entries(services).filter(([, service]) => isLiteral(service)));
}

/** The host's own YAML beats the roles. */
function definitionsOf(name: string, key: string, composition: Composition): [Field, Part][] {
  const all = composition.parts.flatMap((part): [Field, Part][] => {
    const inside = (map: unknown, step: string): unknown => (map instanceof Dict ? map.get(step) : undefined);
    const service = ["deploy", "services", name].reduce(inside, part.tree?.variables);
    return service instanceof Dict && service.get(key) ? [[composition.fieldOf(service, key), part]] : [];
  });
  return all[0]?.[1] === composition.root ? all.slice(0, 1) : all;
}
