name: hello
description: Two small files on this machine
runtime:
  name: nodejs
  options:
    typescript: false
main: pulumi.cjs
config:
  config:
    value: config
