import * as jinja from "../../provider/jinja/public.js";

/** Our options for those of Jinja2's Environment, which have their Python names. `undefined` names a class. */
export function optionsFrom(python: Record<string, unknown>): jinja.EnvironmentOptions {
  return Object.fromEntries(
    Object.entries(python).map(([name, value]) => [
      name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase()),
      name === "undefined" ? Reflect.get(jinja, String(value)) : value,
    ]),
  );
}
