import { type Node, type NodeOf, walk } from "../syntax/nodes.js";
import { namesReadFirst } from "./analysis.js";
import { type Mode, type Part, quote } from "./emitter.js";
import { MacroCompiler } from "./macros.js";
import { Scope } from "./scope.js";

/** Compiles a whole template, and the statements that tie it to others. The code returns a `CompiledTemplate`. */
export class TemplateCompiler extends MacroCompiler {
  compileRoot(root: NodeOf<"Root">): void {
    const { blocks, hasExtends } = this.survey(root);
    this._emit('"use strict";return {root:');
    this.within({ yieldsToParent: hasExtends }, () => {
      this.emitEntryPoint(root, "template", () => {
        this._emit("var parent,parentLine;");
        for (const child of root.children) this.compile(child);
        if (!hasExtends) return;
        this._emit("if(parent){line=parentLine;");
        this.writeRendered("parent.root(c)");
        this._emit("}");
      });
    });
    this._emit(",blocks:[\n");
    for (const block of blocks.values()) {
      this.emit`[${quote(block.name)},${() => this.emitEntryPoint(block, "block", () => this.compile(block.body))}],\n`;
    }
    this._emit("]};");
  }

  compileBlock(node: NodeOf<"Block">): void {
    const isAfterExtends = this.place.kind === "template" && this.extended !== "no";
    if (isAfterExtends && this.extended === "surely") return;
    this.markLine(node);
    if (isAfterExtends) this._emit("if(!parent)");
    const context = node.scoped ? `c.derive(${this.visibleLocals()})` : "c";
    this.writeRendered(`r.findBlock(c,${quote(node.name)},${node.required})(${context})`);
  }

  compileExtends(node: NodeOf<"Extends">): void {
    if (this.place.kind !== "template") {
      throw this.options.source.assertionError("'extends' can stand only at the top level or in an 'if'", node.lineno);
    }
    this.emit`parentLine=line=${node.lineno};parent=r.extend(c,parent,${node.template},s,"${this.options.mode}");\n`;
    if (this.extended !== "surely") this.extended = this.place.isConditional ? "perhaps" : "surely";
  }

  compileInclude(node: NodeOf<"Include">): void {
    const template = this._tmpid();
    this.markLine(node);
    this.emit`var ${template}=r.findIncluded(c,${node.template},${`${node.ignoreMissing}`},s);if(${template})`;
    if (node.withContext) {
      const mode: Mode = this.buffer === null ? this.options.mode : this.isAsync ? "async" : "sync";
      this.writeRendered(`r.include(c,${template},${this.visibleLocals()},"${mode}")`, mode);
    } else if (this.place.isNested) {
      // Jinja2 prints the address of a generator here.
      this._emit(`throw r.unsupported("'include ... without context' in a macro, a call or a recursive loop");\n`);
    } else if (this.options.isAnsible) {
      this._emit(`o=r.append(o,r.defaultModule(${template},c.render));\n`);
    } else {
      // In Jinja2 this text escapes any `set` or `filter` block around it.
      this._emit(this.isStream ? "yield " : "o+=");
      this.emit`${() => this.emitAwaited`r.defaultModule(${template},c.render)`}.toString();\n`;
    }
  }

  compileImport(node: NodeOf<"Import">): void {
    this.markLine(node);
    this.emit`${this.idOf(node.target)}=${this.imported(node)};\n`;
    this.publish([node.target], false);
  }

  compileFromImport(node: NodeOf<"FromImport">): void {
    const module = this._tmpid();
    this.markLine(node);
    this.emit`var ${module}=${this.imported(node)};\n`;
    for (const [name, alias] of node.names) {
      this._emit(`${this.idOf(alias)}=r.importName(c,${module},${quote(name)},s,${node.lineno});`);
      this.publish([alias], false);
    }
  }

  private survey(root: Node): { blocks: Map<string, NodeOf<"Block">>; hasExtends: boolean } {
    const blocks = new Map<string, NodeOf<"Block">>();
    let hasExtends = false;
    walk(root, (node) => {
      hasExtends ||= node.typename === "Extends";
      if (node.typename !== "Block") return node.typename !== "Output";
      if (blocks.has(node.name))
        throw this.options.source.assertionError(`block '${node.name}' is defined twice`, node.lineno);
      blocks.set(node.name, node);
      return true;
    });
    return { blocks, hasExtends };
  }

  /** Emits the function of the template or of a block, which sees no variable of the code around it. */
  private emitEntryPoint(
    node: NodeOf<"Root"> | NodeOf<"Block">,
    kind: "template" | "block",
    emitBody: () => void,
  ): void {
    const { isStream } = this;
    const body = node.typename === "Block" ? node.body : node;
    const special = namesReadFirst(body, "self", ...(kind === "block" ? ["super"] : []));
    const scope = new Scope();
    this.buffer = isStream ? null : "o";
    this.callables = new Map();
    this.emitFunction(`function${isStream ? "*" : ""} self(c)`, node.lineno || 1, () => {
      // Which filters and tests to fetch is known only once the body is compiled.
      const prologue = this.codebuf.push("") - 1;
      if (special.has("self")) this._emit(`var ${scope.bind("self").id}=new r.TemplateReference(c);`);
      if (special.has("super") && node.typename === "Block") {
        this._emit(`var ${scope.bind("super").id}=r.parentBlock(c,${quote(node.name)},self);`);
      }
      this.inScope(scope.analyse(body), kind, emitBody);
      this.codebuf[prologue] =
        `var o=""${Array.from(this.callables, ([lookUp, id]) => `,${id}=${lookUp}`).join("")};\n`;
      if (!isStream) this._emit("return r.countRun(o);");
    });
  }

  /** Writes what the function of a template or block gives. */
  private writeRendered(call: string, mode = this.options.mode): void {
    if (mode === "sync" || mode === "async") this.write(mode === "async" ? `await ${call}` : call);
    else if (this.buffer === null) this._emit(`yield* ${call};\n`);
    else this.write(() => this.emitAwaited`r.finish(false,${call})`);
  }

  private imported({ template, withContext }: NodeOf<"Import" | "FromImport">): Part {
    return () =>
      this.emitAwaited`r.importTemplate(c,${template},${withContext ? this.visibleLocals() : "undefined"},s)`;
  }

  private visibleLocals(): string {
    return this.locals(this.place.scope.assigned());
  }
}
