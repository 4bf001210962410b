// `pulumi-tmpl/program`.
import "./preload.js";
import "./resources/program.js";
