import type { Builtin } from "../../../python/index.js";
import { hardwareFilters } from "./hardware.js";
import { ipaddrFilters } from "./ipaddr.js";
import { subnetFilters } from "./subnets.js";

/** The filters for addresses of the collection ansible.utils. */
export const addressFilters: Builtin[] = [...ipaddrFilters, ...subnetFilters, ...hardwareFilters];
