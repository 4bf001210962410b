include: [shared/site.yaml]

port: 8081
title: Hello from web1
workers: 2
