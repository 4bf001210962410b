import { ExitCode, messageOf, TmplError } from "../../common/index.js";
import {
  type Callable,
  Dict,
  type Keywords,
  type Runtime,
  TemplateRuntimeError,
  Undefined,
  type Value,
} from "../../python/index.js";
import type { BlockingTasks } from "../blocking/index.js";
import { seeingLocals, variableAt } from "../engine.js";
import type { Surroundings } from "../surroundings.js";
import { handleOf, type PythonCall, pythonObject } from "./python-object.js";
import { PythonValues, type Wire } from "./python-values.js";
import type { Library } from "./types.js";

type Reply =
  | { result: Wire; arguments: [number: number, items: Wire[]][] }
  | { needs: string }
  | { error: string; message: string; place: string | null };

type Exchange = (request: string) => { reply?: string; printed: string };

/** Runs a Python file in the repository's one Python process. */
export function loadPython(path: string, tasks: BlockingTasks, print: (text: string) => void): Library {
  let functions: Dict;
  try {
    functions = askPython("load", path, tasks, print) as Dict;
  } catch (error) {
    throw new TmplError(ExitCode.lib, `${path}: ${messageOf(error)}`);
  }
  const globals = (around: Surroundings): Record<string, Callable> =>
    Object.fromEntries(bindFunctions(functions, around, tasks).map(([name, each]) => [name, seeingLocals(each)]));
  return { globals, filters: () => ({}), tests: () => ({}) };
}

/** Has bridge.py load a file, outside any render. */
export function askPython(
  operation: "load" | "load_plugin",
  path: string,
  tasks: BlockingTasks,
  print: (text: string) => void,
): Value {
  try {
    return connect((request) => tasks.run("python", request), print)(operation, [path]);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw isMissing ? new Error("a Python library needs python3, which is not on the PATH.") : error;
  }
}

/** Loaded functions with their names, for the templates of one attempt to call. */
export function bindFunctions(functions: Dict, around: Surroundings, tasks: BlockingTasks): [string, Callable][] {
  const replayed: Exchange = (request) => around.replay.once(request, () => tasks.run("python", request));
  const call = connect(replayed, (text) => around.print(text));
  return functions
    .entries()
    .map(([name, value]) => [
      name as string,
      pythonObject(call, handleOf(value) as number, "function", true) as Callable,
    ]);
}

function connect(exchange: Exchange, print: (text: string) => void): PythonCall {
  const call = (operation: string, args: Value[], keywords?: Keywords, runtime?: Runtime): Value => {
    const variables = new Dict();
    for (;;) {
      const values = new PythonValues(call);
      const [given, named, known] = [args, new Dict(keywords), variables].map((value) => values.encode(value));
      const { reply, printed } = exchange(
        JSON.stringify({ operation, args: given, keywords: named, variables: known }),
      );
      if (reply === undefined) throw failure("RuntimeError", `the Python process ended early. ${printed}`.trim());
      const answer: Reply = JSON.parse(reply);
      if ("needs" in answer) {
        const value = runtime && variableAt(runtime, answer.needs);
        variables.set(answer.needs, value === undefined ? new Undefined({ name: answer.needs }) : value);
        continue;
      }
      if (printed) print(printed.trimEnd());
      if ("error" in answer) {
        throw failure(answer.error, `${answer.error}: ${answer.message}${answer.place ? ` (${answer.place})` : ""}`);
      }
      const result = values.decode(answer.result);
      for (const [number, items] of answer.arguments) values.refill(number, items);
      return result;
    }
  };
  return call;
}

/** The `cause` marks the reason as a library's own words, which may hold a secret anywhere. */
function failure(name: string, reason: string): TemplateRuntimeError {
  return Object.assign(new TemplateRuntimeError(reason, { cause: "Python" }), { name });
}
