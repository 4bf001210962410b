web_sites:
  - { name: store, port: 8081 }
  - { name: blog, port: 8082, mode: "0640" }
