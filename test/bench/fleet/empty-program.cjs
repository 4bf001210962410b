// What plain pulumi costs before any resource.
require("@pulumi/pulumi");
