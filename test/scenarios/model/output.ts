// Whether a run's output told of a path.
import { actingUser, locate, pathsOf, type Site } from "./site.js";

/** A line of the engine's progress, for a resource that it acts on. A refresh is no such act. */
const ACTED_ON = /dynamic\/tmpl:File(?:Set)? (\S+) \**(?:creat|updat|replac|delet)/g;
const RESOURCE_NAME = /dynamic\/tmpl:File(?:Set)? \S+/g;

/** Every name that a `host:location` has gone by so far: as a path, and as part of a resource. */
export class Names {
  private readonly known = new Map<string, { paths: Set<string>; resources: Set<string> }>();

  learn(site: Site) {
    for (const { host } of site.doors) {
      for (const mapping of site.mappings) {
        for (const path of pathsOf(mapping)) {
          const location = locate(path, actingUser(site));
          const names = this.known.get(`${host}:${location}`) ?? { paths: new Set([location]), resources: new Set() };
          names.paths.add(path);
          // A resource that is rebuilt from the journal is named for its file or its service, whatever the grouping.
          names.resources.add(`${host}:${mapping.dst}`);
          if (mapping.service) names.resources.add(`${host}:service:${mapping.service}`);
          if (site.resourcePer === "host") names.resources.add(`${host}:fleet:site`);
          this.known.set(`${host}:${location}`, names);
        }
      }
    }
  }

  /** A folder is shown by any path below it. */
  shows(output: string, key: string, isFolder: boolean) {
    const actedOn = [...output.matchAll(ACTED_ON)].map(([, name]) => name.replace(/:[\da-f-]{16,}$/, ""));
    // A resource's name holds its path, and is printed for those that are only read, too.
    const words = new Set(output.replace(RESOURCE_NAME, "").match(/~?\/[\w/]*\w/g));
    return [...this.known]
      .filter(([each]) => (isFolder ? each.startsWith(`${key}/`) : each === key))
      .some(
        ([, { paths, resources }]) =>
          [...paths].some((path) => words.has(path)) || actedOn.some((name) => resources.has(name)),
      );
  }
}
