import { type Builtin, builtin, compare, equals, int, repr, truthy, type Value } from "../../../python/index.js";
import { asText, filterError } from "./plugin.js";

/** Turns a version into a list that compares as the version does; `undefined` if the text is not one. */
type Scheme = (text: string) => Value[] | undefined;

const SCHEMES = new Map<Value, Scheme>([
  ["loose", looseKey],
  ["strict", strictKey],
  ["semver", semanticKey],
  ["semantic", semanticKey],
  ["pep440", pythonKey],
]);

/** The spellings of each operator, and the signs of a comparison for which it holds. */
const OPERATORS: [spellings: Value[], signs: number[]][] = [
  [["==", "=", "eq"], [0]],
  [
    ["!=", "<>", "ne"],
    [-1, 1],
  ],
  [["<", "lt"], [-1]],
  [
    ["<=", "le"],
    [-1, 0],
  ],
  [[">", "gt"], [1]],
  [
    [">=", "ge"],
    [0, 1],
  ],
];

export const versionTest: Builtin = builtin(
  "version(value, version, operator?, strict?, version_type?)",
  (value: Value, other: Value, operator: Value = "eq", isStrict: Value = null, type: Value = null) => {
    if (isStrict !== null && type !== null) throw filterError("give either strict or version_type, not both");
    if (!truthy(value) || !truthy(other)) throw filterError("a version to compare cannot be empty or undefined");
    const name = truthy(isStrict) ? "strict" : truthy(type) ? type : "loose";
    const scheme = SCHEMES.get(name);
    if (!scheme) throw filterError(`version_type must be one of ${[...SCHEMES.keys()].join(", ")}`);
    const signs = OPERATORS.find(([spellings]) => spellings.some((spelling) => equals(spelling, operator)))?.[1];
    if (!signs) throw filterError(`${repr(operator)} is no operator; use ==, !=, <, <=, > or >=`);
    const [left, right] = [value, other].map((version) =>
      scheme(asText(version).replace(name === "loose" ? "" : /\n$/, "")),
    );
    if (!left || !right) throw filterError(`not a valid ${name} version`);
    return signs.includes(Math.sign(compare(left, right)));
  },
);

function numberOrText(part: string): Value {
  return /^\d+$/.test(part) ? int(BigInt(part)) : part;
}

/** As in Ansible, a number and a word in the same place cannot be compared. */
function looseKey(text: string): Value[] {
  return (text.match(/\d+|[a-z]+|[^\da-z.]+/g) ?? []).map(numberOrText);
}

function strictKey(text: string): Value[] | undefined {
  const match = /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, major, minor, patch = "0", stage = "final", serial = "0"] = match;
  return [major, minor, patch, stage, serial].map(numberOrText);
}

function semanticKey(text: string): Value[] | undefined {
  const match = /^(\d+\.\d+\.\d+)(?:-([\da-z-]+(?:\.[\da-z-]+)*))?(?:\+[\da-z-]+(?:\.[\da-z-]+)*)?$/i.exec(text);
  if (!match) return undefined;
  const [core, stages] = [match[1].split("."), match[2]?.split(".") ?? []];
  if ([...core, ...stages].some((part) => /^0\d+$/.test(part))) return undefined;
  return [
    core.map(numberOrText),
    stages.length === 0,
    stages.map(numberOrText).map((part) => [typeof part === "string", part]),
  ];
}

const PEP_440 =
  /^v?(?:(\d+)!)?(\d+(?:\.\d+)*)(?:[-_.]?(alpha|a|beta|b|preview|pre|c|rc)[-_.]?(\d*))?(?:-(\d+)|[-_.]?(?:post|rev|r)[-_.]?(\d*))?(?:[-_.]?dev[-_.]?(\d*))?(?:\+([\da-z]+(?:[-_.][\da-z]+)*))?$/;

function pythonKey(text: string): Value[] | undefined {
  const match = PEP_440.exec(text.trim().toLowerCase());
  if (!match) return undefined;
  const [, epoch = "0", release, stage, serial = "0", barePost, post = barePost, development, local] = match;
  const isBeforeAll = stage === undefined && post === undefined && development !== undefined;
  const rank = isBeforeAll ? -1 : stage === undefined ? 3 : stage[0] === "a" ? 0 : stage[0] === "b" ? 1 : 2;
  return [
    Number(epoch),
    release
      .replace(/(?:\.0+)+$/, "")
      .split(".")
      .map(numberOrText),
    [rank, Number(serial)],
    Number(post ?? -1),
    Number(development ?? Number.POSITIVE_INFINITY),
    (local?.split(/[-_.]/) ?? []).map(numberOrText).map((part) => [typeof part !== "string", part]),
  ];
}
