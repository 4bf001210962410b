/** Jinja2's `meta`: what a template refers to, found without rendering it. */

import { TemplateCompiler } from "./compiler/templates.js";
import type { TemplateTree } from "./environment.js";
import { customExtensions } from "./options.js";
import { type Node, walk } from "./syntax/nodes.js";
import { Source } from "./syntax/source.js";

/** The variables that a template may look for in its context, other than the environment's globals. */
export function findUndeclaredVariables(tree: TemplateTree): Set<string> {
  const { environment } = tree;
  const extensions = customExtensions(environment);
  const compiler = new TemplateCompiler({
    source: new Source(""),
    mode: "sync",
    autoescape: false,
    hasFinalize: false,
    extensions,
  });
  compiler.compile(tree);
  return new Set([...compiler.contextNames].filter((name) => !Object.hasOwn(environment.globals, name)));
}

/** The templates that one extends, includes or imports, with `null` for each name that is known only at run time. */
export function findReferencedTemplates(tree: TemplateTree): (string | null)[] {
  const names: (string | null)[] = [];
  walk(tree, (node) => {
    if ("template" in node) names.push(...namesIn(node.template));
    return true;
  });
  return names;
}

function namesIn(node: Node): (string | null)[] {
  if (node.typename !== "Array" && node.typename !== "Tuple") {
    return [node.typename === "Literal" && typeof node.value === "string" ? node.value : null];
  }
  return node.children.flatMap((child) => {
    if (child.typename !== "Literal") return [null];
    return typeof child.value === "string" ? [child.value] : [];
  });
}
