import { expression } from "./expressions.js";
import { Random } from "./random.js";

/** A template with what it needs. `options` are under their Python names. */
export interface Sample {
  template: string;
  options: Record<string, unknown>;
  templates: Record<string, string>;
}

/** A third of the seeds give one deep expression, and the rest statements with every kind of whitespace control. */
export function generateSample(seed: number): Sample {
  const random = new Random(seed);
  const options: Record<string, unknown> = {};
  for (const flag of ["trim_blocks", "lstrip_blocks", "keep_trailing_newline"]) options[flag] = random.percent(35);
  options.autoescape = random.percent(15);
  if (random.percent(20)) options.undefined = random.pick(["StrictUndefined", "ChainableUndefined", "DebugUndefined"]);
  if (random.percent(5)) options.newline_sequence = "\r\n";
  if (random.percent(10)) Object.assign(options, { line_statement_prefix: "%%", line_comment_prefix: "##" });
  if (seed % 3 === 0)
    return { template: `{{ ${expression(random, "A", 2 + random.below(3))} }}`, options, templates: {} };

  const writer = new Writer(random, "line_statement_prefix" in options);
  const templates: Record<string, string> = {};
  for (const name of random.percent(40) ? ["part", "base"] : []) {
    templates[name] = writer.template();
    writer.loadable.push(name);
  }
  const template = writer.template();
  if (!random.percent(4)) return { template, options, templates };
  // Dropping a character makes syntax errors of every kind.
  const characters = Array.from(template);
  return { template: characters.toSpliced(random.below(characters.length), 1).join(""), options, templates };
}

const TEXTS = [
  "x",
  "y ",
  " z",
  "\n",
  "\n",
  "  ",
  "\n  ",
  " \n",
  "\t",
  "\n\n",
  "<&>",
  "\r\n",
  "\u00a0",
  "} ",
  "# ",
  "é\n",
];
const NAMES = ["a", "b", "c"];
const LOOP_FIELDS = "index index0 revindex revindex0 first last length previtem nextitem depth cycle(1,2) changed(a)";

/** What may be written at some spot. */
interface Spot {
  depth: number;
  inLoop?: boolean;
  canJump?: boolean;
  inMacro?: boolean;
  inBlock?: boolean;
}

class Writer {
  readonly loadable: string[] = [];
  private blocks: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly hasLineStatements: boolean,
  ) {}

  template(): string {
    const { random } = this;
    this.blocks = ["one", "two", "three"];
    const condition = random.pick(["", "", "", "yes", "zero"]);
    const tag = this.tag(`extends '${this.loadable.at(-1)}'`);
    const parent = condition ? `${this.tag(`if ${condition}`)}${tag}${this.tag("endif")}` : tag;
    const start = this.loadable.length > 0 && random.percent(40) ? `${this.text()}${parent}` : "";
    return `${start}${this.tag("set ns = namespace(v=0, seen=[])")}${this.body({ depth: 3 }, 5)}`;
  }

  private body(spot: Spot, most = 3): string {
    return this.random.repeat(1, most, () => this.text() + this.statement(spot)).join("") + this.text();
  }

  private statement(spot: Spot): string {
    const { random } = this;
    const inner = { ...spot, depth: spot.depth - 1 };
    const name = (): string => random.pick(NAMES);
    const wrap = (opening: string, within: Spot = inner): string =>
      `${this.tag(opening)}${this.body(within)}${this.tag(`end${opening.match(/^\w+/)}`)}`;
    const simple = [
      () => this.print(this.value()),
      () => this.print(name()),
      () => this.print(`${name()} ~ ${name()} ~ ns.v`),
      () => this.tag(`set ${name()} = ${this.value()}`),
      () => this.tag(`set ${name()} = ${random.below(9)}`),
      () => this.tag(`set ${name()}, ${name()} = ${name()}, ${this.value()}`),
      () => this.tag(`set ns.v = ns.v ~ ${name()}`),
      () => this.tag(`do ns.seen.append(${name()})`),
      () => `{#${this.sign()}${this.text()}note${this.sign()}#}`,
      () =>
        `{%${this.sign()} raw ${random.pick(["", "-"])}%}${this.text()}{{ a }}${this.text()}{%${this.sign()} endraw ${this.sign()}%}`,
      () => (spot.inLoop ? this.print(`loop.${random.pick(LOOP_FIELDS.split(" "))}`) : ""),
      () =>
        spot.canJump
          ? `${this.tag(`if ${this.value()}`)}${this.tag(random.pick(["break", "continue"]))}${this.tag("endif")}`
          : "",
      () => (spot.inMacro ? this.print(random.pick(["varargs", "kwargs", "caller() if caller is defined"])) : ""),
      () => (spot.inBlock ? this.print("super() if super is defined") : ""),
      () => this.load(spot),
    ];
    const compound = [
      () => this.condition(inner),
      () => this.condition(inner),
      () => this.loop(inner),
      () => this.loop(inner),
      () => this.macro(inner),
      () => wrap(`with ${name()} = ${this.value()}, ${name()} = ${name()}`),
      () => wrap(`set ${name()}${random.pick(["", "", " | trim", " | upper | list"])}`),
      () => wrap(`filter ${random.pick(["upper", "trim", "indent(2)", "replace('x', a)", "e | center(9)"])}`),
      () => wrap(`autoescape ${random.pick(["true", "false", "yes", "zero"])}`),
      () => {
        const [block] = this.blocks.splice(random.below(3), 1);
        return block
          ? wrap(`block ${block}${random.pick(["", " scoped"])}`, { depth: inner.depth, inBlock: true })
          : "";
      },
    ];
    return random.pick(spot.depth > 0 && random.percent(45) ? compound : simple)();
  }

  private condition(spot: Spot): string {
    const { random } = this;
    const branch = (tag: string): string => this.tag(tag) + this.body(spot);
    const test = (): string => `(${random.percent(50) ? this.value() : expression(random, "B", 1)})`;
    const others = random
      .repeat(0, 1, () => branch(`elif ${test()}`))
      .concat(random.repeat(0, 1, () => branch("else")));
    return `${branch(`if ${test()}`)}${others.join("")}${this.tag("endif")}`;
  }

  private loop(spot: Spot): string {
    const { random } = this;
    const name = random.pick(NAMES);
    const isRecursive = random.percent(10);
    const plain = random.percent(15) ? "a, b in pairs" : `${name} in ${expression(random, "E", 1)}`;
    const filter = random.pick(["", "", "", ` if ${name}`, ` if ${name} not in ns.seen`, ` if ${name} != 1`]);
    const opening = this.tag(isRecursive ? "for node in tree recursive" : `for ${plain}${filter}`);
    const recursion = isRecursive ? this.print("node.name ~ loop(node.kids or [])") : "";
    const body = this.body({ ...spot, inLoop: true, canJump: true });
    const otherwise = random.percent(30)
      ? this.tag("else") + this.body({ ...spot, canJump: spot.canJump && !isRecursive })
      : "";
    return `${opening}${recursion}${body}${otherwise}${this.tag("endfor")}`;
  }

  private macro(spot: Spot): string {
    const { random } = this;
    const name = `m${spot.depth}`;
    const parameters = random.pick(["a", "a, b=2", "b, c=b", "a=c, c=1", "c"]);
    const body = this.body({ ...spot, canJump: false, inMacro: true });
    const call = `${name}(${random.pick(["", "1", "a", this.value(), "'p'", "1, 2", "c=3", "*[4]"])})`;
    const between = this.statement({ ...spot, depth: 0 });
    if (random.percent(70))
      return `${this.tag(`macro ${name}(${parameters})`)}${body}${this.tag("endmacro")}${between}${this.print(call)}`;
    const definition = `${this.tag(`macro ${name}(${parameters})`)}${body}${this.print("caller()")}${this.tag("endmacro")}`;
    const caller = this.body({ ...spot, canJump: false, inMacro: false });
    return `${definition}${between}${this.tag(`call${random.pick(["", "(b=5)"])} ${call}`)}${caller}${this.tag("endcall")}`;
  }

  private load(spot: Spot): string {
    const { random } = this;
    if (this.loadable.length === 0) return "";
    const file = `'${random.pick(this.loadable)}'`;
    const context = random.pick(["", " with context", " without context"]);
    return random.pick([
      () => this.tag(`include ${file}${spot.depth === 3 ? context : ""}`),
      () => this.tag(`include ['absent', ${random.pick([file, "'gone'"])}] ignore missing`),
      () => this.tag(`import ${file} as lib${context}`) + this.print(`lib.${random.pick(NAMES)} ~ lib`),
      () => this.tag(`from ${file} import a, b as c${context}`),
    ])();
  }

  private value(): string {
    const { random } = this;
    return random.percent(40)
      ? random.pick(NAMES)
      : expression(random, random.pick(["I", "S", "B", "A"]), random.below(2));
  }

  private text(): string {
    const text = this.random.repeat(0, 2, () => this.random.pick(TEXTS)).join("");
    return this.hasLineStatements && this.random.percent(10) ? `${text} ## remark\n` : text;
  }

  private tag(content: string): string {
    if (this.hasLineStatements && this.random.percent(30)) return `\n${this.random.pick(["", "  "])}%% ${content}\n`;
    return `{%${this.sign()} ${content} ${this.sign()}%}`;
  }

  private print(content: string): string {
    return `{{${this.sign()} ${content} ${this.random.percent(15) ? "-" : ""}}}`;
  }

  private sign(): string {
    return this.random.percent(75) ? "" : this.random.pick(["-", "-", "+"]);
  }
}
