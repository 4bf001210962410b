name: fleet
description: Web and database hosts, described by roles
runtime:
  name: nodejs
  options:
    typescript: false
main: pulumi.cjs
config:
  config:
    value: config
  inventory:
    value: inventory/hosts.ini
