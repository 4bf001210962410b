name: dotfiles
description: Dotfiles in mkdot's dialect, with a YAML file for each hostname
runtime:
  name: nodejs
  options:
    typescript: false
main: pulumi.cjs
config:
  config:
    value: config
  baseDir:
    value: templates
  output:
    value: ~/pulumi-tmpl-dotfiles
