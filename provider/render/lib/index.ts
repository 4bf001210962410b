import { ExitCode, TmplError } from "../../common/index.js";
import type { BlockingTasks } from "../blocking/index.js";
import type { Library } from "./types.js";

export { blamePlugins, findPlugins } from "./find-plugins.js";

/** `print` receives what a Python file prints as it loads. */
export async function loadLibrary(path: string, tasks: BlockingTasks, print: (text: string) => void): Promise<Library> {
  if (path.endsWith(".py")) return (await import("./python.js")).loadPython(path, tasks, print);
  if (/\.[cm]?[jt]s$/.test(path)) return (await import("./javascript.js")).loadJavaScript(path);
  throw new TmplError(ExitCode.lib, `${path}: a library's name must end in .js, .mjs, .cjs, .ts or .py.`);
}
