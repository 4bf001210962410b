// The whole program of a project with no code: one Fleet, whose arguments are the stack's configuration values.
import * as pulumi from "@pulumi/pulumi";
import { mapValues } from "../common/index.js";
import { DEFAULT_FLEET, settingsFromConfig } from "../site/index.js";
import type { FleetArgs } from "./args.js";
import { Fleet } from "./fleet.js";
import { lookUpSecret } from "./register.js";

/** The SDK exports this, but its types leave it out. */
const { isConfigSecret } = pulumi.runtime as unknown as { isConfigSecret(key: string): boolean };

const args = mapValues(settingsFromConfig(lookUpSecret), (value, name) =>
  isConfigSecret(`${pulumi.getProject()}:${name}`) ? pulumi.secret(value) : value,
);

new Fleet(DEFAULT_FLEET, args as unknown as FleetArgs);
