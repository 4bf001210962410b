import {
  BoundMethod,
  builtin,
  Dict,
  float,
  int,
  isFloat,
  isList,
  isSpecialName,
  iterate,
  numeric,
  PyIterator,
  PyObject,
  position,
  pythonError,
  str,
  textOf,
  typeName,
  unsupported,
  type Value,
} from "../../python/index.js";

/** The attributes that Python gives a value beyond its everyday methods: the parts of a number, and `__names__`. */
export function findSpecialAttribute(owner: Value, name: string): Value | undefined {
  if (name[0] !== "_") return findPartOfNumber(owner, name);
  if (!isSpecialName(name)) return undefined;
  if (name === "__class__") return new TypeName(typeName(owner));
  if (name === "__str__") return new BoundMethod(owner, STR);
  if (name === "__setitem__" && (owner instanceof Dict || isList(owner))) return new BoundMethod(owner, SET_ITEM);
  if (name === "__iter__" && isContainer(owner)) return new BoundMethod(owner, ITER);
  if (CONTAINER_NAMES.has(name) && isPlainData(owner)) return undefined;
  // Passing for undefined would silently change what `is defined` says.
  if (!PYTHON_NAMES.test(name)) return undefined;
  throw unsupported(`the attribute '${name}'`);
}

const PYTHON_NAMES = new RegExp(
  `^__(${[
    "dict|doc|module|name|qualname|globals|builtins|self|func|call|init|new|dir|hash|repr|format|sizeof|html",
    "mro|base|bases|subclasses|class_getitem|init_subclass|subclasshook|reduce|reduce_ex|getstate|getnewargs",
    "getattribute|[gs]etattr|delattr|[gs]etitem|delitem|len|iter|next|reversed|contains|str",
    "eq|ne|[lg][te]|bool|int|float|index|abs|neg|pos|invert|round|floor|ceil|trunc",
    "[ri]?(add|sub|mul|truediv|floordiv|mod|divmod|pow|and|or|xor|[lr]shift)",
  ].join("|")})__$`,
);

function isContainer(value: Value): boolean {
  return Array.isArray(value) || value instanceof Dict || textOf(value) !== undefined;
}

function isPlainData(value: Value): boolean {
  return isContainer(value) || value === null || numeric(value) !== undefined;
}

const STR = builtin("__str__(self, /)", str);
const ITER = builtin("__iter__(self, /)", (owner: Value) => new PyIterator(iterate(owner), "iterator"));
const SET_ITEM = builtin("__setitem__(self, key, value, /)", setItem);

/** Plain data has these only where we have them too, so templates can tell types apart by them. */
const CONTAINER_NAMES = new Set(["__len__", "__contains__", "__getitem__", "__setitem__", "__iter__", "__call__"]);

function setItem(owner: Dict | Value[], key: Value, value: Value): null {
  if (owner instanceof Dict) owner.set(key, value);
  else {
    const index = position(key, owner.length);
    if (index === undefined) throw pythonError("IndexError", "list assignment index out of range");
    owner[index] = value;
  }
  return null;
}

function findPartOfNumber(owner: Value, name: string): Value | undefined {
  const size = numeric(owner);
  if (size === undefined) return undefined;
  if (isFloat(owner)) return name === "real" ? owner : name === "imag" ? float(0) : undefined;
  if (name === "real" || name === "numerator") return int(size);
  return name === "imag" ? 0 : name === "denominator" ? 1 : undefined;
}

/** `value.__class__`, of which a template can have only `__name__`. */
class TypeName extends PyObject {
  constructor(private readonly name: string) {
    super();
  }

  get typeName(): string {
    return "type";
  }

  override getAttribute(name: string): Value {
    if (name === "__name__") return this.name;
    throw unsupported(`the attribute '${name}' of a class`);
  }

  override equals(other: Value): boolean {
    return other instanceof TypeName && other.name === this.name;
  }
}
