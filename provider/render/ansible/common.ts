// Adapts an attempt to what the evaluations of Ansible's dialect need of it.

import { remember } from "../../common/index.js";
import { ansibleSearchPath } from "../../config/index.js";
import { Conversion } from "../../jinja/index.js";
import { Callable } from "../../python/index.js";
import { additionsOf } from "../additions.js";
import type { Setting } from "../scope.js";
import type { Lasting, Stage } from "../stage.js";
import type { Surroundings } from "../surroundings.js";
import type { HostVariables } from "../variables.js";
import { Environments } from "./environments.js";
import type { Common } from "./evaluation.js";
import type { Ground } from "./types.js";

/** An `Attempt`, as the dialect uses it. */
interface AttemptState extends Surroundings {
  readonly isAbandoned: boolean;
  readonly wantedFacts: Set<string>;
  readonly variables: HostVariables;
}

/** What the evaluations of one attempt share. */
export function commonOf(around: AttemptState, { target, libraries, ansible }: Stage, lasting: Lasting): Common {
  const { globals: functions, filters, tests } = additionsOf({ libraries }, around);
  const conversion = new Conversion();
  const findFunction = (name: string): Callable | undefined => {
    const found = Object.hasOwn(functions, name) ? conversion.convert(functions[name]) : undefined;
    return found instanceof Callable ? found : undefined;
  };
  const ground: Ground = {
    around,
    target,
    factsOf: (host) => {
      if (!lasting.facts.has(host)) around.wantedFacts.add(host);
      return lasting.facts.get(host);
    },
    isVoid: () => around.isAbandoned,
    templatesIn: (folders) => lasting.templatesIn(around.baseDir, folders, true),
    placeOf: (container, key) => ansible?.placeOf(container, key),
  };
  const searchPaths = new Map<Setting, string[]>();
  return {
    ground,
    environments: new Environments(ground, { programs: lasting.programs, findFunction, filters, tests }),
    conversion,
    searchPathOf: (setting) => remember(searchPaths, setting, () => ansibleSearchPath(setting.roles, around.baseDir)),
    withoutSecrets: (binding) => around.variables.withoutSecrets(binding),
  };
}
