export interface TaskPlace {
  /** Absolute. */
  file: string;
  line: number;
  /** Without `ansible.builtin.`. */
  module: string;
}

/** What an import has done. Each task that it read is in one of `converted` and `left`. */
export interface Imported {
  converted: TaskPlace[];
  left: (TaskPlace & { reason: string })[];
  /** The `tmpl.yaml` files that were written, and those that were there and are used as they are. */
  written: string[];
  kept: string[];
  /** What the operator has to know or do. */
  notes: string[];
}
