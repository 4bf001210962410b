/** A template's text, the file that it came from, and a function that says whether the text is still the same. */
export type TemplateSource = [source: string, filename?: string | null, uptodate?: (() => boolean) | null];

/** Chooses among a loader's templates: by the endings of their names, such as `html`, or by a function. */
export interface TemplateFilter {
  extensions?: readonly string[];
  filterFunc?: (name: string) => boolean;
}
