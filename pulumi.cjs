require("pulumi-tmpl/program");
