name: pulumi-tmpl
description: One Fleet, whose arguments are the stack's configuration values of the same names
runtime:
  name: nodejs
  options:
    typescript: false
main: pulumi.cjs
config:
  config:
    type: string
    description: A YAML file, or a folder from which the stack's name picks one
    default: examples/hello/config
