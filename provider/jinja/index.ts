/**
 * The template engine, for the rest of this package: the public API, and the few inner parts that rendering needs.
 *
 * `syntax/` parses a template, `compiler/` turns the tree into JavaScript, and `runtime/` is what that code calls.
 * `ansible/` has what Ansible adds to the language. `library/` has the filters and tests, `loaders/` finds templates by
 * name, and `javascript/` converts between a user's values and a template's, which are Python's (`../python/index.ts`).
 */

export * from "./ansible/index.js";
export { Conversion } from "./javascript/from-js.js";
export { JavaScriptFunction } from "./javascript/functions.js";
export { ansibleOverrides, ansibleTestOverrides } from "./library/index.js";
export { onVaryingOutput } from "./library/varying.js";
export { withOptionNames } from "./options.js";
export * from "./public.js";
export * as publicApi from "./public.js";
export { Context, Render } from "./runtime/context.js";
export { runnerOf } from "./runtime/runner.js";
export { Variables } from "./runtime/variables.js";
export { Snippets } from "./snippet.js";
export { childrenOf, type Node } from "./syntax/nodes.js";
