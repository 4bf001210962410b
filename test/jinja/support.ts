import { DictLoader, Environment, type EnvironmentOptions, TemplateError } from "../../provider/jinja/public.js";

export function render(source: string, variables?: object, options?: EnvironmentOptions): string {
  return new Environment(options).fromString(source).render(variables);
}

export function environmentWith(templates: Record<string, string>, options?: EnvironmentOptions): Environment {
  return new Environment({ loader: new DictLoader(templates), ...options });
}

/** The template error that some work must raise. */
export function failureOf(work: () => unknown): TemplateError {
  try {
    work();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error("nothing was thrown");
}
