import { suggest } from "../../python/index.js";
import { ExpressionParser } from "./expressions.js";
import { type Body, list, make, type Node, type NodeOf, nodes } from "./nodes.js";
import { tokenTypes } from "./nunjucks.js";
import { trailingSpaceStart } from "./patterns.js";
import type { Tokens } from "./tokens.js";

/** Adds tags or rewrites templates, in the way of a nunjucks extension. */
export interface Extension {
  /** The tags that `parse` is called for. */
  tags?: readonly string[];
  /** Reads one tag, from its name to its end, and returns a node, usually a `nodes.CallExtension`. */
  parse?(parser: unknown, nodes: unknown, lexer: unknown): unknown;
  /** Rewrites a template's text before it is parsed. */
  preprocess?(source: string, name?: string, filename?: string): string;
}

/** Parses a whole template. nunjucks's loop reads text and `{{ }}`, and comes here for each `{% %}`. */
export class StatementParser extends ExpressionParser {
  /** Each reads from after the tag's name up to, but not including, its last `%}`. */
  private readonly statements = new Map<string, (lineno: number) => Node>([
    ["if", (lineno) => this.readIf(lineno)],
    ["for", (lineno) => this.readFor(lineno)],
    ["break", (lineno) => make("Break", lineno, {})],
    ["continue", (lineno) => make("Continue", lineno, {})],
    ["do", (lineno) => make("Do", lineno, { target: this.parseTuple() })],
    [
      "print",
      (lineno) => make("Output", lineno, { children: this.readUntil("block-end", () => this.parseInlineIf()) }),
    ],
    ["set", (lineno) => this.readSet(lineno)],
    ["with", (lineno) => this.readWith(lineno)],
    ["filter", (lineno) => this.readFilter(lineno)],
    ["autoescape", (lineno) => this.readAutoescape(lineno)],
    ["macro", (lineno) => this.readMacro(lineno)],
    ["call", (lineno) => this.readCall(lineno)],
    ["block", (lineno) => this.readBlock(lineno)],
    ["extends", (lineno) => make("Extends", lineno, { template: this.parseInlineIf() })],
    ["include", (lineno) => this.readInclude(lineno)],
    ["import", (lineno) => this.readImport(lineno)],
    ["from", (lineno) => this.readFrom(lineno)],
  ]);

  constructor(
    tokens: Tokens,
    private readonly customTags: readonly Extension[],
  ) {
    super(tokens);
  }

  override parseStatement(): Node | null {
    if (!this.at("symbol")) this.unexpected("the name of a tag");
    const { value: tag, lineno } = this.peekToken();
    if (this.breakOnBlocks?.includes(tag)) return null;
    const read = this.statements.get(tag);
    if (read) {
      this.nextToken();
      const node = read(lineno);
      this.expect("block-end");
      return node;
    }
    const extension = this.customTags.find(({ tags }) => tags?.includes(tag));
    if (extension?.parse) return Object.assign(extension.parse(this, nodes, tokenTypes) as Node, { lineno });
    const awaited = this.breakOnBlocks ?? [];
    const expected = awaited.length > 0 ? ` where ${quoteAll(awaited)} is awaited` : "";
    return this.fail(`unknown tag '${tag}'${expected}${suggest(tag, [...this.statements.keys(), ...awaited])}`);
  }

  /** Reads from the end of an opening tag to the name of the tag that ends its body, which it leaves unread. */
  private readBody(...ends: string[]): Body {
    this.skip("colon");
    const { lineno } = this.expect("block-end");
    const body = this.parseUntilBlocks(...ends);
    if (!this.peekToken()) this.fail(`unexpected end of template: the tag on line ${lineno} needs ${quoteAll(ends)}`);
    return body;
  }

  private readBodyAndEnd(end: string): Body {
    const body = this.readBody(end);
    this.nextToken();
    return body;
  }

  /** Items with commas between them, and none after the last. */
  private readUntil<Item>(closer: string, readItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.at(closer)) {
      if (items.length > 0) this.expect("comma");
      items.push(readItem());
    }
    return items;
  }

  private readIf(lineno: number): Node {
    const cond = this.parseTuple(() => this.parseOr());
    const body = this.readBody("elif", "else", "endif");
    const end = this.nextToken();
    if (end.value === "elif") return make("If", lineno, { cond, body, else_: this.readIf(end.lineno) });
    return make("If", lineno, { cond, body, else_: end.value === "else" ? this.readBodyAndEnd("endif") : null });
  }

  private readFor(lineno: number): Node {
    const name = this.readTarget("Target");
    this.expectWord("in");
    const arr = this.parseTuple(() => this.parseOr());
    const cond = this.skipSymbol("if") ? this.parseInlineIf() : null;
    const recursive = this.skipSymbol("recursive");
    const body = this.readBody("else", "endfor");
    const else_ = this.nextToken().value === "else" ? this.readBodyAndEnd("endfor") : null;
    return make("For", lineno, { name, arr, body, else_, cond, recursive });
  }

  private readSet(lineno: number): Node {
    const target = this.readTarget("Target", () => {
      const owner = this.parsePrimary();
      if (owner.typename !== "Symbol" || !this.skipValue("operator", ".")) return owner;
      return make("NamespaceTarget", lineno, { value: owner.value, attribute: this.expect("symbol").value });
    });
    if (this.skipValue("operator", "=")) return make("Set", lineno, { target, value: this.parseTuple() });
    const value = this.readFilters(make("Captured", lineno, {}));
    return make("SetBlock", lineno, { target, value, body: this.readBodyAndEnd("endset") });
  }

  private readWith(lineno: number): Node {
    const values: Node[] = [];
    const targets = this.readUntil("block-end", () => {
      const target = this.readTarget("Parameter");
      if (!this.skipValue("operator", "=")) this.unexpected("'='");
      values.push(this.parseInlineIf());
      return target;
    });
    return make("With", lineno, { targets: list(targets), values: list(values), body: this.readBodyAndEnd("endwith") });
  }

  private readFilter(lineno: number): Node {
    const value = this.readFilters(this.parseOneFilter(make("Captured", lineno, {})));
    return make("FilterBlock", lineno, { value, body: this.readBodyAndEnd("endfilter") });
  }

  private readFilters(operand: Node): Node {
    return this.skip("pipe") ? this.readFilters(this.parseOneFilter(operand)) : operand;
  }

  private readAutoescape(lineno: number): Node {
    return make("Autoescape", lineno, { value: this.parseInlineIf(), body: this.readBodyAndEnd("endautoescape") });
  }

  private readMacro(lineno: number): Node {
    const name = this.readName();
    return make("Macro", lineno, { name, ...this.readSignature(), body: this.readBodyAndEnd("endmacro") });
  }

  private readCall(lineno: number): Node {
    const signature = this.at("left-paren") ? this.readSignature() : { args: list<never>([]), defaults: list([]) };
    const call = this.parseInlineIf();
    if (call.typename !== "FunCall") return this.fail("'call' needs a call, such as name()", lineno);
    return make("Caller", lineno, { call, ...signature, body: this.readBodyAndEnd("endcall") });
  }

  private readSignature(): Pick<NodeOf<"Macro">, "args" | "defaults"> {
    const { lineno } = this.expect("left-paren");
    const names = new Set<string>();
    const defaults: Node[] = [];
    const args = this.readUntil("right-paren", () => {
      const value = this.readName();
      if (names.has(value)) this.fail(`the parameter '${value}' is repeated`);
      names.add(value);
      if (this.skipValue("operator", "=")) defaults.push(this.parseInlineIf());
      else if (defaults.length > 0) this.fail(`'${value}' needs a default, as the parameter before it has one`);
      return make("Parameter", lineno, { value });
    });
    this.nextToken();
    return { args: list(args), defaults: list(defaults) };
  }

  private readBlock(lineno: number): Node {
    const name = this.expect("symbol").value;
    const scoped = this.skipSymbol("scoped");
    const required = this.skipSymbol("required");
    if (this.at("operator", "-")) this.fail("the name of a block cannot have a hyphen; use an underscore");
    const body = this.readBodyAndEnd("endblock");
    if (required && !body.children.every(isBlank)) this.fail("a required block can hold only comments and whitespace");
    this.skipSymbol(name);
    return make("Block", lineno, { name, body, scoped, required });
  }

  private readInclude(lineno: number): Node {
    const template = this.parseInlineIf();
    const ignoreMissing = this.skipSymbol("ignore");
    if (ignoreMissing) this.expectWord("missing");
    return make("Include", lineno, { template, ignoreMissing, withContext: this.readContext() ?? true });
  }

  private readImport(lineno: number): Node {
    const template = this.parseInlineIf();
    this.expectWord("as");
    return make("Import", lineno, { template, target: this.readName(), withContext: this.readContext() ?? false });
  }

  private readFrom(lineno: number): Node {
    const template = this.parseInlineIf();
    this.expectWord("import");
    const names: [string, string][] = [];
    do {
      if (this.isFollowedBy("symbol", "context")) break;
      const name = this.readName();
      if (name.startsWith("_")) throw this.tokens.source.assertionError(`'${name}' is private to its template`, lineno);
      names.push([name, this.skipSymbol("as") ? this.readName() : name]);
    } while (this.skip("comma"));
    return make("FromImport", lineno, { template, names, withContext: this.readContext() ?? false });
  }

  private readContext(): boolean | null {
    return this.isFollowedBy("symbol", "context") ? this.parseWithContext() : null;
  }

  private readName(): string {
    if (!this.at("symbol")) this.unexpected("a name");
    const name = this.parsePrimary();
    return name.typename === "Symbol" ? name.value : this.fail("a constant cannot be assigned to", name.lineno);
  }

  private readTarget(kind: "Target" | "Parameter", readItem = (): Node => this.parsePrimary()): Node {
    const convert = (node: Node): Node => {
      if (node.typename === "Symbol") return make(kind, node.lineno, { value: node.value }) as Node;
      if (node.typename === "Tuple") return make("Tuple", node.lineno, { children: node.children.map(convert) });
      return node.typename === "NamespaceTarget" ? node : this.fail("only names can be assigned to", node.lineno);
    };
    return convert(this.parseTuple(readItem));
  }

  private expectWord(word: string): void {
    if (!this.skipSymbol(word)) this.unexpected(`'${word}'`);
  }
}

function isBlank(node: Node): boolean {
  if (node.typename === "Output") return node.children.every(isBlank);
  return node.typename === "TemplateData" && trailingSpaceStart(node.value) === 0;
}

function quoteAll(tags: string[]): string {
  return tags.map((tag) => `'${tag}'`).join(" or ");
}
