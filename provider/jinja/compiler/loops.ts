import { type Node, type NodeOf, walk } from "../syntax/nodes.js";
import { namesIn, namesReadFirst } from "./analysis.js";
import type { Part } from "./emitter.js";
import { Scope } from "./scope.js";
import { StatementCompiler } from "./statements.js";

/** Compiles `for`, `break` and `continue`. */
export class LoopCompiler extends StatementCompiler {
  compileFor(node: NodeOf<"For">): void {
    this.markLine(node);
    if (!node.recursive) {
      this.emitLoop(node, node.arr, "");
      return;
    }
    const recurse = this._tmpid();
    this._emit(`var ${recurse}=`);
    this.emitNestedFunction("items,depth", node.lineno, () => {
      this.emitLoop(node, "items", `,depth,(items,depth)=>r.finish(${this.escapes()},${recurse}(items,depth))`);
    });
    this._emit(";");
    this.write(() => this.emit`${this.isAsync ? "await " : ""}${recurse}(${node.arr},0)`);
  }

  compileBreak(node: NodeOf<"Break">): void {
    this.emitJump("break", node);
  }

  compileContinue(node: NodeOf<"Continue">): void {
    this.emitJump("continue", node);
  }

  private escapes(): string {
    return this.place.isVolatile ? "c.autoescape" : `${this.place.autoescape}`;
  }

  private emitJump(keyword: string, { lineno }: Node): void {
    if (!this.place.isInLoop) throw this.options.source.syntaxError(`'${keyword}' is outside a loop`, lineno);
    this._emit(`${keyword};\n`);
  }

  private emitLoop(node: NodeOf<"For">, items: Part, recursion: string): void {
    const scope = this.scopeWithTargets(node);
    const loopVariable = this.needsLoopVariable(node) ? scope.bind("loop") : undefined;
    scope.analyse(node.body);
    const loop = this._tmpid();
    const waits = this.isAsync && node.cond !== null;
    const sieve: Part = node.cond ? () => this.emitSieve(node, node.cond as Node) : "undefined";

    this
      .emit`var ${loop}=new r.${waits ? "AsyncLoop" : "Loop"}(c,${items},${sieve}${recursion}),${loop}_isEmpty=true;\n`;
    const output = this.options.isAnsible ? `${this.buffer}.tail` : (this.buffer ?? "");
    this._emit(`while(line=${node.lineno},${waits ? `await ${loop}.readAhead(1),` : ""}${loop}.advance(${output})){`);
    this.inScope(scope, "loop", () => {
      this.assign(node.name, `${loop}.current`);
      if (loopVariable) this._emit(`${loopVariable.id}=${loop};`);
      this.within({ isInLoop: true }, () => this.compile(node.body));
    });
    // Jinja2 runs `else` unless some pass reached the end of the body, which `break` and `continue` prevent.
    this._emit(`${loop}_isEmpty=false}\n`);
    this.leave(scope);

    const { else_ } = node;
    if (!else_) return;
    const elseScope = new Scope(this.place.scope).analyse(else_);
    this.emit`if(${loop}_isEmpty){${() => this.inScope(elseScope, "other", () => this.compile(else_))}}`;
    this.leave(elseScope);
  }

  /** Emits a function that gives an item, as unpacked, if it passes the loop's `if`. */
  private emitSieve(node: NodeOf<"For">, cond: Node): void {
    const scope = this.scopeWithTargets(node).analyse(cond);
    const rebuild = (target: Node): string =>
      target.typename === "Tuple" ? `r.tuple([${target.children.map(rebuild)}])` : this.idOf(namesIn(target)[0]);
    this.emitFunction("function(item)", cond.lineno, () => {
      this.inScope(scope, "other", () => {
        this.assign(node.name, "item");
        this.emit`if(${this.truth(cond)})return ${rebuild(node.name)};`;
      });
    });
  }

  private scopeWithTargets(node: NodeOf<"For">): Scope {
    const scope = new Scope(this.place.scope);
    for (const name of namesIn(node.name)) scope.bind(name);
    return scope;
  }

  private needsLoopVariable(node: NodeOf<"For">): boolean {
    let hasScopedBlock = false;
    walk(node, (inner) => {
      if (inner.typename === "Target" && inner.value === "loop") {
        throw this.options.source.assertionError("'loop' cannot be assigned to inside a loop", inner.lineno);
      }
      hasScopedBlock ||= inner.typename === "Block" && inner.scoped;
      return inner.typename !== "Output";
    });
    return node.recursive || hasScopedBlock || namesReadFirst(node.body, "loop").size > 0;
  }
}
