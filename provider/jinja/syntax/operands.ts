import { float, int, type Value } from "../../python/index.js";
import { list, make, type Node, type NodeOf } from "./nodes.js";
import { Parser, type Token } from "./nunjucks.js";
import { describeToken, describeType, type Tokens } from "./tokens.js";

const CONSTANTS = new Map<string, Value>([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);

/** Parses what operators act on: literals, names, look-ups and calls. */
export class OperandParser extends Parser<Tokens> {
  override error(message: string, lineno?: number): Error {
    return this.tokens.source.syntaxError(message, lineno ?? this.peekToken()?.lineno ?? this.tokens.lastLine);
  }

  override expect(type: string): Token {
    if (!this.at(type)) this.unexpected(describeType(type));
    return this.nextToken();
  }

  override parsePrimary(): Node {
    const token = this.nextToken();
    const { type, lineno } = token;
    let text = token.value;
    switch (type) {
      case "symbol": {
        const value = CONSTANTS.get(text);
        return value === undefined ? make("Symbol", lineno, { value: text }) : make("Literal", lineno, { value });
      }
      case "string":
        while (this.at("string")) text += this.nextToken().value;
        return make("Literal", lineno, { value: text });
      case "int":
        return make("Literal", lineno, { value: int(BigInt(text.replaceAll("_", ""))) });
      case "float":
        return make("Literal", lineno, { value: float(Number(text.replaceAll("_", ""))) });
      case "left-paren": {
        const inner = this.at("right-paren") ? make("Tuple", lineno, { children: [] }) : this.parseTuple();
        this.expect("right-paren");
        return inner;
      }
      case "left-bracket":
        return make("Array", lineno, { children: this.parseList("right-bracket", () => this.parseInlineIf()) });
      case "left-curly":
        return make("Dict", lineno, { children: this.parseList("right-curly", () => this.parsePair()) });
      default:
        return this.fail(`expected an expression, got ${describeToken(token)}`, lineno);
    }
  }

  override parsePostfix(operand: Node): Node {
    let node = operand;
    for (;;) {
      if (this.at("left-paren")) node = this.parseCallOf(node);
      else if (this.at("left-bracket")) node = this.parseSubscript(node);
      else if (this.at("operator", ".")) node = this.parseAttribute(node);
      else return node;
    }
  }

  /** One item, or a tuple of those that commas separate. */
  protected parseTuple(parseItem = (): Node => this.parseInlineIf()): Node {
    const first = parseItem();
    if (!this.at("comma")) return first;
    const children = [first];
    while (this.skip("comma") && !(this.at("variable-end") || this.at("block-end") || this.at("right-paren"))) {
      children.push(parseItem());
    }
    return make("Tuple", first.lineno, { children });
  }

  protected parseCallOf(name: Node): NodeOf<"FunCall"> {
    return make("FunCall", this.peekToken().lineno, { name, args: list(this.parseArguments()) });
  }

  /** Gives them in the order in which Python evaluates them: positional, `*`, keywords, `**`. */
  protected parseArguments(): Node[] {
    const { lineno } = this.expect("left-paren");
    const positional: Node[] = [];
    const pairs: NodeOf<"Pair">[] = [];
    let hasSpread = false;
    let keywordSpread: Node | undefined;
    this.parseList("right-paren", () => {
      if (keywordSpread) this.fail("no argument can follow **", lineno);
      if (this.skipValue("operator", "**")) {
        keywordSpread = make("KeywordSpread", lineno, { target: this.parseInlineIf() });
      } else if (this.at("symbol") && this.isFollowedBy("operator", "=")) {
        pairs.push(this.parseKeyword(pairs));
      } else if (!hasSpread && this.skipValue("operator", "*")) {
        hasSpread = true;
        positional.push(make("Spread", lineno, { target: this.parseInlineIf() }));
      } else if (hasSpread || pairs.length > 0) {
        this.fail("a positional argument cannot follow a keyword argument or *", lineno);
      } else positional.push(this.parseInlineIf());
    });
    if (pairs.length > 0) positional.push(make("KeywordArgs", lineno, { children: pairs }));
    return keywordSpread ? [...positional, keywordSpread] : positional;
  }

  protected at(type: string, value?: string): boolean {
    const token = this.peekToken();
    return token.type === type && (value === undefined || token.value === value);
  }

  /** Looks at the token after the next one. */
  protected isFollowedBy(type: string, value: string): boolean {
    this.peekToken();
    const token = this.tokens.relative(1);
    return token?.type === type && token.value === value;
  }

  protected unexpected(expected: string): never {
    return this.fail(`expected ${expected}, got ${describeToken(this.peekToken())}`);
  }

  private parseList<Item>(closer: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(closer)) {
      items.push(parseItem());
      if (!this.at(closer) && !this.skip("comma")) this.unexpected(`',' or ${describeType(closer)}`);
    }
    return items;
  }

  private parsePair(): NodeOf<"Pair"> {
    const key = this.parseInlineIf();
    this.expect("colon");
    return make("Pair", key.lineno, { key, value: this.parseInlineIf() });
  }

  private parseKeyword(earlier: NodeOf<"Pair">[]): NodeOf<"Pair"> {
    const { value: name, lineno } = this.nextToken();
    if (earlier.some(({ key }) => key.typename === "Literal" && key.value === name)) {
      this.fail(`the keyword argument '${name}' is repeated`, lineno);
    }
    this.nextToken();
    return make("Pair", lineno, { key: make("Literal", lineno, { value: name }), value: this.parseInlineIf() });
  }

  private parseAttribute(target: Node): Node {
    const { lineno } = this.nextToken();
    if (this.at("int")) return make("LookupVal", lineno, { target, val: this.parsePrimary() });
    return make("Attribute", lineno, { target, name: this.expect("symbol").value });
  }

  private parseSubscript(target: Node): Node {
    const { lineno } = this.nextToken();
    const parseBound = (): Node | null => (this.at("colon") || this.at("right-bracket") ? null : this.parseInlineIf());
    const start = parseBound();
    let node: Node;
    if (this.skip("colon")) {
      const stop = parseBound();
      node = make("Slice", lineno, { target, start, stop, step: this.skip("colon") ? parseBound() : null });
    } else {
      const children = start ? [start] : [];
      while (this.skip("comma")) children.push(this.parseInlineIf());
      const val = children.length === 1 ? children[0] : make("Tuple", lineno, { children });
      node = make("LookupVal", lineno, { target, val });
    }
    this.expect("right-bracket");
    return node;
  }
}
