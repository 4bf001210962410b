// What an attempt is asked to render or evaluate, and what it gives.

import type { JinjaSettings } from "../config/types.js";
import type { Value } from "../python/index.js";
import type { Scope } from "./scope.js";
import type { Templates } from "./templates.js";

/** One template to render. */
export interface Job {
  /** The absolute path of the template or, with `text`, its name in messages. */
  source: string;
  /** What the entry calls it, and the path that it is rendered for. */
  name?: string;
  destination?: string;
  text?: string;
  /** The text is a value in a YAML file, and `source` its place there. */
  isValue?: boolean;
  jinja: JinjaSettings;
  scope: Scope;
  /** Default: those of the base folder. */
  templates?: Templates;
  /** Variables of this template alone. */
  own?: Record<string, Value>;
  secret?: boolean;
}

/** A value's template or expression. */
export interface Snippet extends Pick<Job, "source" | "jinja" | "scope"> {
  text: string;
  /** A `name`, such as a path, is a template that may print only texts and numbers. */
  kind: "expression" | "template" | "name";
}

export interface Rendered {
  text: string;
  secret: boolean;
}
