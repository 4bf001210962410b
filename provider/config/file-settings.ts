import type { z } from "zod";
import type { FileSettings } from "../plan/types.js";
import { parseOwner } from "./owner.js";
import type { entrySchemas } from "./schema.js";

/** An entry's checked values, under the planner's names. */
export function settingsOf(valid: Record<string, unknown>): FileSettings {
  const fields = valid as Partial<z.output<typeof entrySchemas.tmpl>>;
  const settings = {
    ...parseOwner(String(fields.chown ?? "")),
    mode: fields.chmod,
    validate: fields.validate,
    inPlace: fields.in_place,
    createOnly: fields.create_only,
    onDrift: fields.on_drift,
    onLink: fields.on_link,
    secret: fields.secret,
    service: fields.service,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value));
}
