import { type Body, type Node, type NodeOf, nodes } from "../syntax/nodes.js";
import { isConstant, knownTruth, namesIn } from "./analysis.js";
import { type Part, quote } from "./emitter.js";
import { ExpressionCompiler } from "./expressions.js";
import { Scope } from "./scope.js";

/** Compiles output, conditions, assignments and the statements that only open a scope. */
export class StatementCompiler extends ExpressionCompiler {
  /** Whether an `extends` has been passed, and if so whether it is sure to have run. */
  protected extended: "no" | "perhaps" | "surely" = "no";

  compileOutput({ children }: NodeOf<"Output">): void {
    const { yieldsToParent } = this.place;
    if (yieldsToParent && this.extended === "surely") return;
    if (yieldsToParent) this._emit("if(!parent){");
    for (const child of children) {
      if (child.typename === "TemplateData" && !(this.place.isVolatile && this.options.hasFinalize)) {
        this.write(() => this.compileLiteral(child));
      } else {
        this.markLine(child);
        this.write(() => this.emitPrinted(child));
      }
    }
    if (yieldsToParent) this._emit("}");
  }

  compileTemplateData(node: NodeOf<"TemplateData">): void {
    this._emit(this.markedSafe(quote(node.value)));
  }

  compileIf(node: NodeOf<"If">): void {
    this.within({ isConditional: true }, () => {
      let branch: Node | null = node;
      for (; branch?.typename === "If"; branch = branch.else_) {
        this.emit`if(line=${branch.lineno},${this.truth(branch.cond)}){\n${branch.body}}else `;
      }
      this.emit`{${branch ?? ""}}\n`;
    });
  }

  compileDo(node: NodeOf<"Do">): void {
    this.markLine(node);
    this.emit`${node.target};\n`;
  }

  compileSet(node: NodeOf<"Set">): void {
    this.markLine(node);
    const { target } = node;
    for (const part of target.typename === "Tuple" ? target.findAll(nodes.NamespaceTarget) : [target]) {
      if (part.typename === "NamespaceTarget") this.emit`r.requireNamespace(${() => this.compileSymbol(part)});`;
    }
    this.assign(target, node.value);
    this.publish(namesIn(target), true);
  }

  compileSetBlock(node: NodeOf<"SetBlock">): void {
    const result = this._tmpid();
    this.within({ yieldsToParent: false }, () => {
      this.capture(node, new Scope(this.place.scope).analyse(node.body), (text) => {
        this.emit`var ${result}=r.safeIf(c.autoescape,${node.value.typename === "Captured" ? text : node.value});`;
      });
    });
    this.assign(node.target, result);
    this.publish(namesIn(node.target), true);
  }

  compileFilterBlock(node: NodeOf<"FilterBlock">): void {
    const scope = new Scope(this.place.scope).analyse(node.body).analyse(node.value);
    this.capture(node, scope, () => this.write(() => this.emit`r.requireText(${node.value})`));
  }

  compileWith(node: NodeOf<"With">): void {
    const outer = this.place;
    const scope = new Scope(outer.scope).analyse(node.targets).analyse(node.body);
    this.markLine(node);
    this.inScope(scope, "other", () => {
      for (const [index, target] of node.targets.children.entries()) {
        this.assign(target, () => this.within(outer, () => this.compile(node.values.children[index])));
      }
      this.compile(node.body);
    });
    this.leave(scope);
  }

  compileAutoescape(node: NodeOf<"Autoescape">): void {
    const scope = new Scope(this.place.scope).analyse(node.value).analyse(node.body);
    const autoescape = knownTruth(node.value);
    const before = this._tmpid();
    this.markLine(node);
    // Ansible escapes nothing that is printed there, while some filters do.
    if (this.options.isAnsible && autoescape !== false)
      this._emit(`throw r.unsupported("'autoescape' in Ansible's dialect");`);
    this.inScope(scope, "other", () => {
      this.emit`var ${before}=c.autoescape;c.evaluation.autoescape=${this.truth(node.value)};\n`;
      this.within(autoescape === undefined ? { isVolatile: true } : { autoescape }, () => this.compile(node.body));
      this._emit(`c.evaluation.autoescape=${before};\n`);
    });
    this.leave(scope);
  }

  protected assign(target: Node, value: Part): void {
    if (target.typename === "Tuple") {
      const items = this._tmpid();
      this.emit`var ${items}=r.unpack(${value},${target.children.length});`;
      for (const [index, child] of target.children.entries()) this.assign(child, `${items}[${index}]`);
    } else if (target.typename === "NamespaceTarget") {
      this.emit`r.setAttribute(${value},${() => this.compileSymbol(target)},${quote(target.attribute)});\n`;
    } else this.emit`${this.idOf(namesIn(target)[0])}=${value};\n`;
  }

  /** Shows variables of the template's top level to its blocks and, if `isExported`, to those who import it. */
  protected publish(names: string[], isExported: boolean): void {
    if (this.place.kind !== "template") return;
    for (const name of names) this._emit(`c.publish(${quote(name)},${this.idOf(name)},${isExported});\n`);
  }

  protected idOf(name: string): string {
    const variable = this.place.scope.lookup(name);
    if (!variable) throw new Error(`no scope declares '${name}'`);
    return variable.id;
  }

  /** Emits a body whose output is collected, and then what `use` makes of the text. */
  private capture(node: Node & { body: Body }, scope: Scope, use: (text: string) => void): void {
    this.inScope(scope, "other", () => {
      const buffer = this._pushBuffer();
      this.compile(node.body);
      this._popBuffer();
      const text = this.options.isAnsible ? `r.countRun(${buffer}).value()` : buffer;
      this.markLine(node);
      this.captured = text;
      use(text);
    });
    this.leave(scope);
  }

  private emitPrinted(node: Node): void {
    const { autoescape, isVolatile } = this.place;
    const { hasFinalize } = this.options;
    // Jinja2 prints a constant while it compiles: by the setting known then, and escaped before it is finalized.
    const isEarly = (isVolatile || hasFinalize) && node.typename !== "TemplateData" && isConstant(node, !isVolatile);
    const escapes = isVolatile && !isEarly ? "c.autoescape" : `${autoescape}`;
    if (hasFinalize) this.emitAwaited`r.printFinalized(c,${node},${escapes},${`${isEarly}`},s,${node.lineno})`;
    else if (escapes === "false") this.emit`r.print(${node},s,${node.lineno})`;
    else this.emit`r.printEscaped(${node},${escapes},s,${node.lineno})`;
  }
}
