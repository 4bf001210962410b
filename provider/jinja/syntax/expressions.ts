import { list, make, type Node, type NodeOf } from "./nodes.js";
import { OperandParser } from "./operands.js";

type Operators = Record<string, "Add" | "Sub" | "Mul" | "Div" | "FloorDiv" | "Mod" | undefined>;

const SUMS: Operators = { "+": "Add", "-": "Sub" };
const PRODUCTS: Operators = { "*": "Mul", "/": "Div", "//": "FloorDiv", "%": "Mod" };
const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const STARTS_ARGUMENT = new Set(["symbol", "string", "int", "float", "left-bracket", "left-curly"]);
const ENDS_TEST = new Set(["else", "or", "and"]);

/** Parses operators with Jinja2's precedence. nunjucks's own rules for `or`, `and`, `not` and `**` already have it. */
export class ExpressionParser extends OperandParser {
  override parseExpression(): Node {
    // Only the whole content of {{ }} may be a tuple without parentheses.
    this.peekToken();
    return this.tokens.relative(-1)?.type === "variable-start" ? this.parseTuple() : this.parseInlineIf();
  }

  override advanceAfterVariableEnd(): void {
    this.expect("variable-end");
  }

  override parseInlineIf(): Node {
    const { lineno } = this.peekToken();
    let node = this.parseOr();
    while (this.skipSymbol("if")) {
      const cond = this.parseOr();
      node = make("InlineIf", lineno, {
        cond,
        body: node,
        else_: this.skipSymbol("else") ? this.parseInlineIf() : null,
      });
    }
    return node;
  }

  /** `in` is one of the comparisons, and they all chain. */
  override parseIn(): Node {
    const expr = this.parseSum();
    const ops: NodeOf<"CompareOperand">[] = [];
    for (let type = this.parseComparison(); type; type = this.parseComparison()) {
      ops.push(make("CompareOperand", expr.lineno, { type, expr: this.parseSum() }));
    }
    return ops.length > 0 ? make("Compare", this.peekToken().lineno, { expr, ops: list(ops) }) : expr;
  }

  override parseUnary(noFilters?: boolean): Node {
    const { lineno } = this.peekToken();
    let node: Node;
    if (this.skipValue("operator", "-")) node = make("Neg", lineno, { target: this.parseUnary(true) });
    else if (this.skipValue("operator", "+")) node = make("Pos", lineno, { target: this.parseUnary(true) });
    else node = this.parsePostfix(this.parsePrimary());
    return noFilters ? node : this.parseFilter(node);
  }

  override parseFilter(operand: Node): Node {
    let node = operand;
    for (;;) {
      if (this.skip("pipe")) node = this.parseOneFilter(node);
      else if (this.at("symbol", "is")) node = this.parseTest(node);
      else if (this.at("left-paren")) node = this.parseCallOf(node);
      else return node;
    }
  }

  protected parseOneFilter(operand: Node): Node {
    const { value: name, lineno } = this.parseFilterName();
    const rest = this.at("left-paren") ? this.parseArguments() : [];
    return make("Filter", lineno, { name, args: list([operand, ...rest]) });
  }

  private parseTest(operand: Node): Node {
    const { lineno } = this.nextToken();
    const isNegated = this.skipSymbol("not");
    const name = this.parseFilterName().value;
    const { type, value } = this.peekToken();
    let rest: Node[] = [];
    if (type === "left-paren") rest = this.parseArguments();
    else if (type === "symbol" && value === "is") this.fail("tests cannot be chained with 'is'");
    else if (STARTS_ARGUMENT.has(type) && !(type === "symbol" && ENDS_TEST.has(value))) {
      rest = [this.parsePostfix(this.parsePrimary())];
    }
    const test = make("Test", lineno, { name, args: list([operand, ...rest]) });
    return isNegated ? make("Not", lineno, { target: test }) : test;
  }

  private parseComparison(): string | undefined {
    const { type, value } = this.peekToken();
    if (type === "operator" ? COMPARISONS.has(value) : this.at("symbol", "in")) return this.nextToken().value;
    if (!this.at("symbol", "not") || !this.isFollowedBy("symbol", "in")) return undefined;
    return `${this.nextToken().value} ${this.nextToken().value}`;
  }

  private parseSum(): Node {
    return this.parseOperations(SUMS, () => this.parseJoined());
  }

  private parseJoined(): Node {
    const { lineno } = this.peekToken();
    const children: Node[] = [];
    do children.push(this.parseOperations(PRODUCTS, () => this.parsePow()));
    while (this.skip("tilde"));
    return children.length === 1 ? children[0] : make("Concat", lineno, { children });
  }

  private parseOperations(operators: Operators, parseOperand: () => Node): Node {
    let { lineno } = this.peekToken();
    let left = parseOperand();
    for (;;) {
      const kind = this.at("operator") && operators[this.peekToken().value];
      if (!kind) return left;
      this.nextToken();
      left = make(kind, lineno, { left, right: parseOperand() }) as Node;
      lineno = this.peekToken().lineno;
    }
  }
}
