import type { MacroSignature } from "../runtime/macro.js";
import { list, make, type NodeOf } from "../syntax/nodes.js";
import { namesReadFirst } from "./analysis.js";
import { quote } from "./emitter.js";
import { LoopCompiler } from "./loops.js";
import { Scope } from "./scope.js";

/** Compiles macros, `call` blocks and the tags of extensions. */
export class MacroCompiler extends LoopCompiler {
  compileMacro(node: NodeOf<"Macro">): void {
    this.emit`${this.idOf(node.name)}=${() => this.emitMacro(node, node.name)};\n`;
    this.publish([node.name], true);
  }

  compileCaller(node: NodeOf<"Caller">): void {
    const caller = this._tmpid();
    this.emit`var ${caller}=${() => this.emitMacro(node, null)};\n`;
    this.markLine(node);
    this.write(() => this.emit`r.requireText(${() => this.emitCall(node.call, caller)})`);
  }

  compileCallExtension(node: NodeOf<"CallExtension">): void {
    const { extName, prop, args, contentArgs, lineno } = node;
    const index = this.options.extensions.findIndex((known) => [known, Reflect.get(known, "__name")].includes(extName));
    const emitBodies = (): void => {
      for (const body of contentArgs) {
        if (body) this.emitMacro(make("Macro", lineno, { name: "", args: list([]), defaults: list([]), body }), null);
        this._emit(body ? "," : "null,");
      }
    };
    const emitResult = (): void =>
      this.emitAwaited`r.callExtension(c,${index},${quote(prop)},${() => this.emitArguments(args)},[${emitBodies}])`;
    this.markLine(node);
    if (this.place.yieldsToParent) this._emit("if(!parent)");
    this.write(() => this.emit`r.printEscaped(${emitResult},c.autoescape,s,${lineno})`);
  }

  private emitMacro(node: NodeOf<"Macro" | "Caller">, name: string | null): void {
    const parameters = node.args.children.map(({ value }: NodeOf<"Parameter">) => value);
    const firstDefault = parameters.length - node.defaults.children.length;
    const special = namesReadFirst(node.body, "caller", "kwargs", "varargs");
    if (special.has("caller") && parameters.slice(0, firstDefault).includes("caller")) {
      throw this.options.source.assertionError("a parameter named 'caller' needs a default", node.lineno);
    }
    const implicit = ["caller", "kwargs", "varargs"].filter((word) => special.has(word) && !parameters.includes(word));
    const signature: MacroSignature = { name, parameters, implicit, readsCaller: special.has("caller") };

    for (let outer: Scope | undefined = this.place.scope; outer; outer = outer.outer) outer.isCaptured = true;
    const scope = new Scope(this.place.scope);
    const ids = [...parameters, ...implicit].map((parameter) => scope.bind(parameter).id);
    scope.analyse(node.defaults).analyse(node.body);

    this._emit(`new r.Macro(c,${quote(signature)},`);
    this.emitNestedFunction(ids.join(), node.lineno, () => {
      this.inScope(scope, "other", () => {
        this.isInDefault = true;
        for (const [index, parameter] of parameters.entries()) {
          const absent = `r.notProvided(c,${quote(parameter)},s,${node.lineno})`;
          this
            .emit`if(${ids[index]}===undefined)${ids[index]}=${node.defaults.children[index - firstDefault] ?? absent};\n`;
        }
        this.isInDefault = false;
        this.within({ yieldsToParent: false }, () => this.compile(node.body));
      });
    });
    this._emit(")");
  }
}
