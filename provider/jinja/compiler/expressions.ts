import { WholeFloat } from "../../python/index.js";
import type { Node, NodeOf } from "../syntax/nodes.js";
import { isConstant } from "./analysis.js";
import { Emitter, type Part, quote } from "./emitter.js";
import { fallsBackToContext } from "./scope.js";

/** A filter or test that the environment must have. */
export type Requirement = [kind: "filter" | "test", name: string, lineno: number];

const COMPARISONS: Record<string, string> = {
  "==": "r.equal",
  "!=": "!r.equal",
  "<": "r.less",
  "<=": "r.lessOrEqual",
  ">": "r.greater",
  ">=": "r.greaterOrEqual",
  in: "r.isIn",
  "not in": "!r.isIn",
};

const KEYWORD_KINDS = new Set(["KeywordArgs", "KeywordSpread"]);

/** Compiles expressions. nunjucks's `compile` finds each method by the kind of the node. */
export class ExpressionCompiler extends Emitter {
  readonly requirements: Requirement[] = [];
  /** For each look-up of a filter or test in the present template or block function, the variable that holds it. */
  protected callables = new Map<string, string>();
  /** The buffer that a `Captured` node stands for. */
  protected captured = "";
  /** In the default of a macro's parameter, where a later parameter may have no value yet. */
  protected isInDefault = false;

  override compileLiteral(node: NodeOf<"Literal" | "TemplateData">): void {
    const { value } = node;
    if (value instanceof WholeFloat) this._emit(`r.float(${value.value})`);
    else if (typeof value === "bigint") this._emit(`${value}n`);
    else if (this.options.isAnsible && node.typename === "Literal" && typeof value === "string" && /\{[{%]/.test(value))
      this._emit(`r.embed(c,${quote(value)})`);
    else super.compileLiteral(node);
  }

  compileSymbol({ value: name, lineno }: NodeOf<"Symbol" | "NamespaceTarget">): void {
    const variable = this.place.scope.lookup(name);
    const site = `${quote(name)},s,${lineno}`;
    if (!variable) this.emitAwaited`c.resolve(${site})`;
    else if (variable.origin === "parameter" && !this.isInDefault) {
      this.emitAwaited`(${variable.id}!==undefined?${variable.id}:r.outlived(${quote(name)}))`;
    } else {
      const { id } = variable;
      const nearby = variable.origin === "context" ? this.place.scope.boundNames() : "";
      this
        .emitAwaited`(${id}!==undefined?${id}:c.${fallsBackToContext(variable) ? "given" : "missing"}(${site}${nearby && `,${quote(nearby)}`}))`;
    }
  }

  compileTuple(node: NodeOf<"Tuple">): void {
    this._compileAggregate(node, undefined, "r.tuple([", "])");
  }

  compileDict(node: NodeOf<"Dict">): void {
    this._compileAggregate(node, undefined, "r.dict([", "])");
  }

  compilePair({ key, value }: NodeOf<"Pair">): void {
    this.emit`${key},${value}`;
  }

  compileAttribute({ target, name, lineno }: NodeOf<"Attribute">): void {
    this.emitAwaited`r.attribute(c,${target},${quote(name)},s,${lineno})`;
  }

  compileLookupVal({ target, val, lineno }: NodeOf<"LookupVal">): void {
    this.emitAwaited`r.item(c,${target},${val},s,${lineno})`;
  }

  compileSlice({ target, start, stop, step }: NodeOf<"Slice">): void {
    this.emit`r.slice(${target},${start ?? "null"},${stop ?? "null"},${step ?? "null"})`;
  }

  compileFunCall(node: NodeOf<"FunCall">): void {
    this.emitCall(node);
  }

  compileFilter(node: NodeOf<"Filter">): void {
    this.emitApplication("filter", node);
  }

  compileTest(node: NodeOf<"Test">): void {
    this.emitApplication("test", node);
  }

  compileSpread({ target }: NodeOf<"Spread">): void {
    this.emit`...r.iterate(${target})`;
  }

  compileCaptured(): void {
    this._emit(this.markedSafe(this.captured));
  }

  compileInlineIf({ cond, body, else_, lineno }: NodeOf<"InlineIf">): void {
    this.within({ isConditional: true }, () => {
      this.emit`(${this.truth(cond)}?${body}:${else_ ?? `r.noElse(s,${lineno})`})`;
    });
  }

  compileOr({ left, right }: NodeOf<"Or">): void {
    this.emit`(r.truthy(t=${left})?t:${right})`;
  }

  compileAnd({ left, right }: NodeOf<"And">): void {
    this.emit`(r.truthy(t=${left})?${right}:t)`;
  }

  compileNot({ target }: NodeOf<"Not">): void {
    this.emit`!${this.truth(target)}`;
  }

  compileNeg({ target }: NodeOf<"Neg">): void {
    if (this.intercepts("-", target)) return;
    this.emit`r.unary("-",${target})`;
  }

  compilePos({ target }: NodeOf<"Pos">): void {
    if (this.intercepts("+", target)) return;
    this.emit`r.unary("+",${target})`;
  }

  compileAdd({ left, right }: NodeOf<"Add">): void {
    if (this.intercepts("+", left, right)) return;
    this.emit`r.add(${left},${right})`;
  }

  compileSub({ left, right }: NodeOf<"Sub">): void {
    if (this.intercepts("-", left, right)) return;
    this.emit`r.subtract(${left},${right})`;
  }

  compileMul(node: NodeOf<"Mul">): void {
    if (this.intercepts("*", node.left, node.right)) return;
    const isFolded = !this.place.isVolatile && isConstant(node);
    this.emit`${isFolded ? "r.multiplyConstants" : "r.multiply"}(${node.left},${node.right})`;
  }

  compileDiv({ left, right }: NodeOf<"Div">): void {
    if (this.intercepts("/", left, right)) return;
    this.emit`r.arithmetic("/",${left},${right})`;
  }

  compileFloorDiv({ left, right }: NodeOf<"FloorDiv">): void {
    if (this.intercepts("//", left, right)) return;
    this.emit`r.arithmetic("//",${left},${right})`;
  }

  compileMod({ left, right }: NodeOf<"Mod">): void {
    if (this.intercepts("%", left, right)) return;
    this.emit`r.modulo(${left},${right})`;
  }

  compilePow({ left, right }: NodeOf<"Pow">): void {
    if (this.intercepts("**", left, right)) return;
    const isBaseFolded = !this.place.isVolatile && isConstant(left) && !isConstant(right);
    this.emit`${isBaseFolded ? "r.powerOfConstant(" : 'r.arithmetic("**",'}${left},${right})`;
  }

  compileConcat(node: NodeOf<"Concat">): void {
    // Jinja2 forgets that a part was safe if all are constant, or if it is not sure that escaping is on.
    const keepsMarkup = this.place.autoescape && !this.place.isVolatile && !isConstant(node);
    this._compileAggregate(node, undefined, keepsMarkup ? "r.joinMarkup([" : "r.joinText([", "])");
  }

  compileCompare({ expr, ops }: NodeOf<"Compare">): void {
    const operands: NodeOf<"CompareOperand">[] = ops.children;
    for (const [index, operand] of operands.entries()) {
      const keep = index < operands.length - 1 ? "t=" : "";
      this.emit`${index ? "&&" : "("}${COMPARISONS[operand.type]}(${index ? "t" : expr},${keep}${operand.expr})`;
    }
    this._emit(")");
  }

  /** An expression as a JavaScript boolean. */
  protected truth(node: Node): Part {
    if (node.typename === "Compare" || node.typename === "Not") return node;
    if (node.typename !== "And" && node.typename !== "Or") return () => this.emit`r.truthy(${node})`;
    return () => this.emit`(${this.truth(node.left)}${node.typename === "And" ? "&&" : "||"}${this.truth(node.right)})`;
  }

  /** Code for a string of output as a value: Markup where escaping is on. */
  protected markedSafe(text: string): string {
    const { autoescape, isVolatile } = this.place;
    return isVolatile || autoescape ? `r.safeIf(${isVolatile ? "c.autoescape" : true},${text})` : text;
  }

  protected emitCall({ name, args }: NodeOf<"FunCall">, caller?: string): void {
    // A function that takes the context also sees what the loop or block around the call has set.
    const { kind, scope } = this.place;
    const seen = scope.own.filter(({ isAssigned, origin }) => isAssigned && origin !== "parameter");
    const locals = (kind === "loop" || kind === "block") && seen.length > 0 ? `,${this.locals(seen)}` : "";
    this.emitAwaited`r.call(c,${name},${() => this.emitArguments(args, caller)}${locals})`;
  }

  /** Emits an array of the positional arguments, a comma, and the keyword arguments. */
  protected emitArguments({ children }: NodeOf<"NodeList">, caller?: string): void {
    this._emit("[");
    for (const child of children) if (!KEYWORD_KINDS.has(child.typename)) this.emit`${child},`;
    const named = children.find((child) => child.typename === "KeywordArgs");
    const spread = children.find((child) => child.typename === "KeywordSpread");
    if (!named && !spread && !caller) {
      this._emit("],undefined");
      return;
    }
    this._emit("],r.keywords([");
    // nunjucks's `parseSignature`, which extensions use, leaves a keyword as a variable's name.
    for (const { key, value } of named?.children ?? []) this.emit`${quote(Reflect.get(key, "value"))},${value},`;
    this.emit`${caller ? `"caller",${caller}` : ""}],${spread?.target ?? "undefined"})`;
  }

  /** Hands the operation to the sandbox, if that has asked for it. */
  private intercepts(operator: string, first: Node, second?: Node): boolean {
    if (!this.options.sandbox?.[second ? "binary" : "unary"].includes(operator)) return false;
    this.emitAwaited`r.intercept(c,${quote(operator)},[${first},${second ?? ""}])`;
    return true;
  }

  private emitApplication(kind: "filter" | "test", { name, args, lineno }: NodeOf<"Filter" | "Test">): void {
    if (!this.place.isConditional) this.requirements.push([kind, name, lineno]);
    const lookUp = `r.findCallable(c,"${kind}",${quote(name)})`;
    const id = this.callables.get(lookUp) ?? this._tmpid();
    this.callables.set(lookUp, id);
    this.emitAwaited`${this.isAsync ? `r.applyAsync(${id},` : `${id}.call(`}c,${() => this.emitArguments(args)})`;
  }
}
