// How Pulumi and hosts name stacks and resources.
import type { Project } from "./types.js";

export const STACK_TYPE = "pulumi:pulumi:Stack";
export const PROVIDER_TYPE = "pulumi:providers:pulumi-nodejs";

export function nameOf(urn: string): string {
  return urn.split("::").slice(3).join("::");
}

/** The URN of a resource, given its type after those of its parents. */
export function urnOf(project: Project, stack: string, types: string[], name: string): string {
  return `urn:pulumi:${shortName(stack)}::${project.name}::${types.join("$")}::${name}`;
}

/** How hosts know a stack. */
export function ownerName(project: Project, stack: string): string {
  return `${project.name}/${shortName(stack)}`;
}

/** Without the organisation, which Pulumi Cloud's names may have. */
export function shortName(stack: string): string {
  return stack.slice(stack.lastIndexOf("/") + 1);
}

/** Turns any text into a name that Pulumi accepts for a project or a stack. */
export function pulumiName(text: string): string {
  return text.replace(/[^\w.-]+/g, "-").slice(0, 60);
}

/** The full name of a configuration value. */
export function configKey(project: string, name: string): string {
  return name.includes(":") ? name : `${project}:${name}`;
}
