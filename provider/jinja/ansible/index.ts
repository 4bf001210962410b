// Ansible's additions to Jinja2's language, as ansible-core 2.19 has them. Nothing here affects any other template.

export { Plugin } from "./calls.js";
export { AnsibleEnvironment, mayBeTemplate, type ValuePrograms } from "./environment.js";
export { HEADER } from "./header.js";
export { shortName } from "./library.js";
export { Marker, MarkerError, omit, toMarker } from "./markers.js";
export { settle } from "./output.js";
export { copyOf, Deferred, DictOfDeferred, Lacking, viewOf, withStrictItems } from "./views.js";
