import { createJiti } from "jiti";
import { ExitCode, messageOf, TmplError } from "../../common/index.js";
import { publicApi, type TemplateFunction } from "../../jinja/index.js";
import type { Library } from "./types.js";

type Functions = Record<string, TemplateFunction>;

/** Loads a JavaScript or TypeScript module, in either module system. */
export async function loadJavaScript(path: string): Promise<Library> {
  const jiti = createJiti(__filename, {
    // The default cache is in a shared temporary folder, where another user could plant code.
    fsCache: false,
    interopDefault: false,
    // A repository need not install the package to use passContext or Markup, and must get this very copy of them.
    virtualModules: { "pulumi-tmpl/jinja": publicApi },
  });
  let exported: Record<string, unknown>;
  try {
    const module = await jiti.import<Record<string, unknown>>(path);
    exported = { ...(module.default as object), ...module, default: undefined, "module.exports": undefined };
  } catch (error) {
    throw new TmplError(
      ExitCode.lib,
      `${path}: cannot be loaded: ${messageOf(error).split("\nRequire stack")[0].trim()}`,
    );
  }
  const [globals, filters, tests] = [exported, exported.filters, exported.tests].map(functionsOf);
  return { globals: () => globals, filters: () => filters, tests: () => tests };
}

function functionsOf(object: unknown): Functions {
  return Object.fromEntries(Object.entries(object ?? {}).filter(([, value]) => typeof value === "function"));
}
