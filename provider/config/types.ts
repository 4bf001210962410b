/** The order in which hosts are changed. A failed wave stops the later ones. */
export interface Rollout {
  /** How many hosts go first, alone: a count, or a share such as `"10%"`. */
  canary?: number | string;
  /** How many go in each later wave. Default: all the rest. */
  batch?: number | string;
}

/** Whose format a YAML file is in. */
export type Dialect = "tmpl" | "mkdot";

/** A `jinja:` map, under Jinja2's own names. */
export interface JinjaSettings {
  block_start_string?: string;
  block_end_string?: string;
  variable_start_string?: string;
  variable_end_string?: string;
  comment_start_string?: string;
  comment_end_string?: string;
  line_statement_prefix?: string;
  line_comment_prefix?: string;
  trim_blocks?: boolean;
  lstrip_blocks?: boolean;
  keep_trailing_newline?: boolean;
  newline_sequence?: "\n" | "\r\n" | "\r";
  autoescape?: boolean;
  undefined?: "lenient" | "strict" | "chainable" | "debug";
}
