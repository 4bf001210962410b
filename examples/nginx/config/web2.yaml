include: [shared/site.yaml]

port: 8082
title: Hello from web2
workers: 1
redirects:
  /old: /
