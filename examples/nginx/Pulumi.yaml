name: nginx
description: An nginx site on several hosts
runtime:
  name: nodejs
  options:
    typescript: false
main: pulumi.cjs
config:
  config:
    value: config
  output:
    value: /srv/tmpl-site
