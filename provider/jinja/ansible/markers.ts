// In Ansible, what is undefined or has failed is a value, a marker. It is an error only once something needs it.

import {
  isSpecialName,
  PyObject,
  StrictUndefined,
  TemplateError,
  UndefinedError,
  type UndefinedOrigin,
  type Value,
} from "../../python/index.js";
import { toTemplateError } from "../syntax/source.js";

/** Its attributes and items are itself, so `a.b | default(1)` works. */
export class Marker extends StrictUndefined {
  /** The variables and files that it came out of, the innermost first. */
  readonly trail: string[] = [];

  /** With an `error` it is not undefined, so neither `default` nor `is defined` hides it. */
  constructor(
    origin: UndefinedOrigin = {},
    readonly error?: TemplateError,
  ) {
    super(origin);
  }

  override get typeName(): string {
    return this.error ? "CapturedExceptionMarker" : "UndefinedMarker";
  }

  override get message(): string {
    return this.error?.reason ?? super.message;
  }

  /** The same marker, as whoever reads `place` gets it. */
  from(place: string): Marker {
    const marker = new Marker({ ...this.origin, location: undefined }, this.error);
    marker.trail.push(...this.trail, place);
    return marker;
  }

  override fail(): never {
    throw new MarkerError(this);
  }

  override repr(): string {
    return this.fail();
  }

  override getAttribute(name: string): Value | undefined {
    return isSpecialName(name) ? undefined : this;
  }

  override getItem(): Value {
    return this;
  }
}

/** A marker was needed. Whatever catches this may make it a value again. */
export class MarkerError extends UndefinedError {
  constructor(readonly marker: Marker) {
    super(marker.message, marker.error?.cause === undefined ? undefined : { cause: marker.error.cause });
    if (marker.error) this.name = marker.error.name;
  }
}

/** What was thrown, as a marker. A limit that was passed ends the render, so that is thrown on. */
export function toMarker(thrown: unknown): Marker {
  if (thrown instanceof MarkerError) return locate(thrown.marker, thrown);
  const error = toTemplateError(thrown);
  if (error.name === "LimitError" || !(error instanceof TemplateError)) throw error;
  return locate(error instanceof UndefinedError ? new Marker({ hint: error.reason }) : new Marker({}, error), error);
}

function locate(marker: Marker, { templateName, filename, lineno, excerpt }: TemplateError): Marker {
  if (lineno !== undefined) marker.origin.location ??= () => ({ templateName, filename, lineno, excerpt });
  return marker;
}

class Omit extends PyObject {
  get typeName(): string {
    return "_OmitType";
  }

  override repr(): string {
    return "<<Omit>>";
  }
}

/** It drops out of any list, map or text that holds it. */
export const omit: PyObject = new Omit();
