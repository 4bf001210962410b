/** Tracks which JavaScript variable stands for each of a template's names while it is compiled. */

import { type Node, walk } from "../syntax/nodes.js";
import { Frame } from "../syntax/nunjucks.js";

/** A template variable in one scope. */
export interface Variable {
  name: string;
  /** The JavaScript variable. It is `undefined` while the template has given it no value. */
  id: string;
  /** Where its first value comes from: an enclosing scope's variable, the context, the statement, or nowhere. */
  origin: Variable | "context" | "parameter" | "nothing";
  isAssigned: boolean;
}

/** Keeps the size of compiled code in step with that of the template. */
const MOST_SUGGESTED = 12;

/**
 * The variables of a template, block, macro, loop body or the like. As in Jinja2 they are settled before it runs:
 * a name assigned anywhere in a scope is that scope's own throughout, and never changes an enclosing one's.
 */
export class Scope extends Frame<Variable> {
  readonly own: Variable[] = [];
  /** Whether a macro defined here or further in can outlive the scope. */
  isCaptured = false;
  private readonly depth: number;
  private bound: string | undefined;

  constructor(readonly outer?: Scope) {
    super(outer);
    this.depth = outer ? outer.depth + 1 : 0;
  }

  /** Notes the names that a node reads and assigns, leaving out the parts that are scopes of their own. */
  analyse(root: Node, isConditional = false): this {
    const visit = (...parts: (Node | null)[]): false => {
      for (const part of parts) if (part) this.analyse(part, isConditional);
      return false;
    };
    const assign = (...names: string[]): false => {
      for (const name of names) this.assign(name, isConditional);
      return false;
    };
    walk(root, (node) => {
      switch (node.typename) {
        case "Symbol":
        case "NamespaceTarget":
          if (!this.lookup(node.value)) this.add(node.value, "context");
          return false;
        case "Target":
          return assign(node.value);
        case "Parameter":
          this.bind(node.value);
          return false;
        case "If":
          visit(node.cond);
          this.analyse(node.body, true);
          if (node.else_) this.analyse(node.else_, true);
          return false;
        case "Set":
          return visit(node.value, node.target);
        case "SetBlock":
          return visit(node.target);
        case "Macro":
          return assign(node.name);
        case "Import":
          return visit(node.template) || assign(node.target);
        case "FromImport":
          return visit(node.template) || assign(...node.names.map(([, alias]) => alias));
        case "For":
          return visit(node.arr);
        case "Caller":
          return visit(node.call);
        case "FilterBlock":
          return visit(node.value);
        case "With":
          return visit(node.values);
        case "CallExtension":
          return visit(node.args);
        case "KeywordArgs":
          return visit(...node.children.map((pair) => pair.value));
        default:
          return node.typename !== "Block" && node.typename !== "Autoescape";
      }
    });
    return this;
  }

  /** Declares a variable that the statement itself gives a value. */
  bind(name: string): Variable {
    return Object.assign(this.get(name) ?? this.add(name, "parameter"), { origin: "parameter", isAssigned: true });
  }

  /** The variables that an included template can see. */
  assigned(): Variable[] {
    const inherited = this.outer?.assigned().filter(({ name }) => !this.get(name)) ?? [];
    return [...this.own.filter(({ isAssigned }) => isAssigned), ...inherited];
  }

  /** Some of the names assigned in the scopes below the top level, innermost first, with spaces between. */
  boundNames(): string {
    if (!this.outer) return "";
    this.bound ??= this.own
      .flatMap(({ name, isAssigned }) => (isAssigned ? `${name} ` : []))
      .slice(0, MOST_SUGGESTED)
      .join("");
    return this.bound + this.outer.boundNames();
  }

  private assign(name: string, isConditional: boolean): void {
    const variable =
      this.get(name) ?? this.add(name, this.outer?.lookup(name) ?? (isConditional ? "context" : "nothing"));
    variable.isAssigned = true;
  }

  private add(name: string, origin: Variable["origin"]): Variable {
    const spelling = name.replace(/\W/g, (character) => `$${character.charCodeAt(0)}$`);
    const variable = { name, id: `v${this.depth}_${spelling}`, origin, isAssigned: false };
    this.set(name, variable);
    this.own.push(variable);
    return variable;
  }
}

/** Whether a variable that has no value yet is to be looked for among those given to the render. */
export function fallsBackToContext({ origin }: Variable): boolean {
  return typeof origin === "string" ? origin === "context" : fallsBackToContext(origin);
}
