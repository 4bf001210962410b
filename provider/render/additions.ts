// The functions, filters and tests that a host's templates have beyond Jinja's own.

import { type Environment, onVaryingOutput } from "../jinja/index.js";
import { templateFunctions } from "./functions.js";
import type { Library } from "./lib/types.js";
import type { Stage } from "./stage.js";
import type { Surroundings } from "./surroundings.js";

type Additions = { [Kind in "globals" | "filters" | "tests"]: ReturnType<Library[Kind]> };

/** Adds them to a new environment. `getters` give the variables about the host, unless a function has the name. */
export function equip(
  environment: Environment,
  stage: Stage,
  around: Surroundings,
  getters: Record<string, () => unknown>,
): void {
  const { globals, filters, tests } = additionsOf(stage, around);
  // The tables are shared with other hosts, and only a library adds to these two.
  if (stage.libraries.length > 0) {
    environment.filters = Object.assign({}, environment.filters, filters);
    environment.tests = Object.assign({}, environment.tests, tests);
  }
  environment.globals = Object.assign({}, environment.globals, globals);
  for (const [name, get] of Object.entries(getters)) {
    if (!Object.hasOwn(environment.globals, name))
      Object.defineProperty(environment.globals, name, { get, enumerable: true });
  }
  onVaryingOutput(environment, (cause) => around.noteVarying(cause));
}

/** A library's names beat ours, and those of earlier libraries. */
export function additionsOf(
  { libraries, dialect }: Pick<Stage, "libraries" | "dialect">,
  around: Surroundings,
): Additions {
  return {
    globals: Object.assign(templateFunctions(around, dialect), ...libraries.map((one) => one.globals(around))),
    filters: Object.assign({}, ...libraries.map((one) => one.filters(around))),
    tests: Object.assign({}, ...libraries.map((one) => one.tests(around))),
  };
}
