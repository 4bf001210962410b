// What a role's tmpl.yaml holds beside its entries, and how the services of several roles come together.

import { didYouMean } from "../common/index.js";
import type { Service } from "../plan/types.js";
import { Dict, str } from "../python/index.js";
import type { Reader } from "./reader.js";
import { type Deploy, readDeploy } from "./settings.js";

const ROLE_KEYS = ["files", "include", "deploy", "jinja", "lib", "dialect"];

/** No template would see another key, so each is a mistake. */
export function checkRoleKeys(role: Dict, { documents, problems }: Reader): void {
  for (const key of role.keys().filter((name) => !ROLE_KEYS.includes(str(name)))) {
    const hint =
      key === "services"
        ? ' It goes under "deploy".'
        : didYouMean(str(key), ROLE_KEYS) || " A role's variables go in its defaults/main.yml or vars/main.yml.";
    problems.fail(documents.placeOf(role, key), `unknown key "${str(key)}".${hint}`);
  }
  const deploy = role.get("deploy");
  for (const key of deploy instanceof Dict ? deploy.keys().filter((name) => name !== "services") : []) {
    problems.fail(documents.placeOf(deploy ?? null, key), `a role's "deploy" has only "services", not "${str(key)}".`);
  }
}

/** Services of one name merge key by key. The host's own YAML beats the roles, which must agree on the rest. */
export async function addRoleServices(own: Deploy, roles: Dict[], reader: Reader): Promise<Deploy> {
  const { documents, problems } = reader;
  const services = new Map<string, Service>();
  const places = new Map<string, () => string>();
  let { serviceNames } = own;
  for (const role of roles) {
    const deploy = await readDeploy(role, reader);
    if (deploy.serviceNames) serviceNames = [...new Set([...(serviceNames ?? []), ...deploy.serviceNames])];
    for (const [name, service] of Object.entries(deploy.services)) {
      const place = (): string => documents.placeOf((role.get("deploy") as Dict).get("services") ?? null, name);
      const earlier: Service = services.get(name) ?? {};
      for (const key of Object.keys(service) as (keyof Service)[]) {
        const other = places.get(`${key} ${name}`);
        if (!other) places.set(`${key} ${name}`, place);
        else if (earlier[key] !== service[key] && own.services[name]?.[key] === undefined) {
          const what = `the service "${name}" has another "${key === "healthTimeout" ? "health_timeout" : key}"`;
          problems.fail(place(), `${what} at ${other()}. Make them equal, or set it outside the roles.`);
        }
      }
      services.set(name, { ...service, ...earlier });
    }
  }
  for (const [name, service] of Object.entries(own.services)) services.set(name, { ...services.get(name), ...service });
  return { ...own, ...(serviceNames && { serviceNames }), services: Object.fromEntries(services) };
}
