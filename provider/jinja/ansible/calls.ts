// How Ansible calls filters, tests, methods and macros: a marker among the arguments is the result, and so is a failure.

import {
  Callable,
  DictView,
  type Keywords,
  PyIterator,
  Range,
  type Runtime,
  toList,
  truthy,
  type Value,
} from "../../python/index.js";
import { Marker, toMarker } from "./markers.js";
import { adopt, withStrictItems } from "./views.js";

export interface Manners {
  /** It is called even if an argument is a marker. */
  takesMarkers?: boolean;
  /** It may read markers from lists and maps. */
  readsMarkers?: boolean;
  /** Its result is not made a list, whatever it is. */
  keepsResult?: boolean;
  isTest?: boolean;
}

export function callAsAnsible(
  callee: Pick<Callable, "call">,
  manners: Manners,
  runtime: Runtime,
  args: Value[],
  keywords?: Keywords,
): Value {
  if (!manners.takesMarkers) {
    const marker = args.find(isMarker) ?? (keywords && [...keywords.values()].find(isMarker));
    if (marker) return marker;
  }
  try {
    const adopted = keywords && new Map([...keywords].map(([name, value]) => [name, adopt(value)]));
    const given = args.map(adopt);
    const result = withStrictItems(!manners.readsMarkers, () => {
      const value = callee.call(runtime, given, adopted);
      const isLazy = value instanceof PyIterator || value instanceof DictView || value instanceof Range;
      return isLazy && !manners.keepsResult ? toList(value) : value;
    });
    return manners.isTest && !isMarker(result) ? truthy(result) : adopt(result);
  } catch (error) {
    return toMarker(error);
  }
}

/** A function that is always called so. */
export class Plugin extends Callable {
  constructor(
    private readonly callee: Callable,
    private readonly manners: Manners,
  ) {
    super();
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return callAsAnsible(this.callee, this.manners, runtime, args, keywords);
  }
}

function isMarker(value: Value): value is Marker {
  return value instanceof Marker;
}
