// A command's `failed_when`, as a test of sh on its exit code and output.

import type { Node } from "../../jinja/index.js";
import { str } from "../../python/index.js";
import { stay, type Task } from "../model.js";
import { allOf } from "../text/expressions.js";
import { shellWord } from "../text/shell.js";
import { expressionTreeOf, literalText } from "../text/trees.js";
import { isTemplated, listOf } from "../text/values.js";

const COMPARISONS: Record<string, string> = { "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" };

/** Runs the program, and fails just where the task would. `keepsCode` says that its exit code is the command's own. */
export function withVerdict(program: string, { keys }: Task, keepsCode: boolean): string[] {
  const streams = new Set<string>();
  const refuse = (): never => stay("its failed_when has no equal in sh");
  const fieldOf = (node: Node): string | undefined => {
    if (node.typename !== "Attribute" && node.typename !== "LookupVal") return undefined;
    const isResult = node.target.typename === "Symbol" && node.target.value === keys.register;
    return !isResult ? undefined : node.typename === "Attribute" ? node.name : literalText(node.val);
  };
  const codeTest = (operator: string, code: Node): string => {
    const isExact = code.typename === "Literal" && typeof code.value === "number" && (keepsCode || code.value === 0);
    return isExact ? `[ $rc -${COMPARISONS[operator]} ${str(code.value)} ]` : refuse();
  };
  const testOf = (node: Node): string => {
    if (node.typename === "Not") return `! { ${testOf(node.target)}; }`;
    if (node.typename === "And" || node.typename === "Or")
      return `{ ${testOf(node.left)} ${node.typename === "And" ? "&&" : "||"} ${testOf(node.right)}; }`;
    if (node.typename !== "Compare" || node.ops.children.length !== 1) return refuse();
    const [{ type, expr }] = node.ops.children;
    const isCode = fieldOf(node.expr) === "rc";
    if (type in COMPARISONS) return isCode ? codeTest(type, expr) : refuse();
    const sign = type === "in" ? "" : "! ";
    if (isCode && (expr.typename === "Array" || expr.typename === "Tuple"))
      return `${sign}{ ${expr.children.map((code) => codeTest("==", code)).join(" || ") || "false"}; }`;
    const [text, stream = ""] = [literalText(node.expr), fieldOf(expr)];
    if (!text || isTemplated(text) || !/^std(?:out|err)$/.test(stream)) return refuse();
    streams.add(stream);
    return `${sign}case $out in *${shellWord(text)}*) true ;; *) false ;; esac`;
  };
  const test = testOf(expressionTreeOf(allOf(listOf(keys.failed_when).map(str))) ?? refuse());
  if (streams.size > 1) refuse();
  const run =
    streams.size === 0 ? program : `out=$( { ${program}; }${streams.has("stderr") ? " 2>&1 >/dev/null" : ""} )`;
  const show = streams.size === 0 ? "" : `printf '%s\\n' "$out" >&2; `;
  return [`rc=0; ${run} || rc=$?`, `if ${test}; then ${show}exit 1; fi`];
}
