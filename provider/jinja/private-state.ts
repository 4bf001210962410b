/**
 * Lets an overlay use the `#private` fields of a subclass, which no copy of an object can have. The subclass's methods
 * run on the original, which for that time has the overlay's properties and stands for it.
 */

const standsFor = new WeakMap<object, object>();
const lenders = new WeakSet<object>();

/** The overlay that an environment stands for at the moment, or else itself. */
export function selfOf<Self extends object>(environment: Self): Self {
  return (standsFor.get(environment) as Self | undefined) ?? environment;
}

/** The prototype for an overlay of `original`. `base` is that of the class whose private fields the overlay has. */
export function prototypeOfOverlay(original: object, base: object): object {
  const prototype = Object.getPrototypeOf(original);
  if (lenders.has(prototype)) return prototype;
  const members = new Map<PropertyKey, PropertyDescriptor>();
  const seen = new Set<PropertyKey>(["constructor"]);
  for (let level = prototype; level !== base; level = Object.getPrototypeOf(level)) {
    // Compilers turn private fields into calls of helpers, for older targets.
    const hasPrivate = /\.#|__(?:classPrivate|private)|_class_?private/i.test(String(level.constructor));
    for (const key of hasPrivate ? Reflect.ownKeys(level) : []) {
      if (!seen.has(key)) members.set(key, lent(original, key, prototype));
      seen.add(key);
    }
  }
  if (members.size === 0) return prototype;
  const lender = Object.create(prototype, Object.fromEntries(members));
  lenders.add(lender);
  return lender;
}

/** The member as the last subclass has it, which may call an earlier one's through `super`. */
function lent(original: object, key: PropertyKey, level: object): PropertyDescriptor {
  const member = Object.getOwnPropertyDescriptor(level, key);
  if (!member) return lent(original, key, Object.getPrototypeOf(level));
  const wrapped = Object.entries(member).map(([part, method]) => {
    function onOriginal(this: object, ...args: unknown[]): unknown {
      const result = standIn(original, this, () => Reflect.apply(method, original, args));
      return result === original ? this : result;
    }
    return [part, typeof method === "function" ? onOriginal : method];
  });
  return Object.fromEntries(wrapped);
}

function standIn(original: object, overlay: object, work: () => unknown): unknown {
  const [own, borrowed, outer] = [{ ...original }, { ...overlay }, standsFor.get(original)];
  // The original must not come to be linked to itself.
  Reflect.deleteProperty(borrowed, "linkedTo");
  Object.assign(original, borrowed);
  standsFor.set(original, overlay);
  try {
    return work();
  } finally {
    for (const [key, value] of Object.entries(original)) {
      const before = Reflect.get(key in borrowed ? borrowed : own, key);
      if (!Object.is(value, before)) Reflect.set(overlay, key, value);
      if (!(key in own)) Reflect.deleteProperty(original, key);
    }
    Object.assign(original, own);
    if (outer) standsFor.set(original, outer);
    else standsFor.delete(original);
  }
}
