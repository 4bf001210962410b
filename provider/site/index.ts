// Settings and hosts in; each host's rendered files, grouped into resources and waves, out.
export { DEFAULT_FLEET, groupFiles, namePatterns } from "./grouping.js";
export { chooseTargets, secretsOfState } from "./hosts.js";
export { probeOf } from "./probe.js";
export { explainHosts, listHosts, renderHosts } from "./render-hosts.js";
export { type GivenSettings, missingConfiguration, resolveSettings, settingsFromConfig } from "./settings.js";
export { planWaves } from "./waves.js";
