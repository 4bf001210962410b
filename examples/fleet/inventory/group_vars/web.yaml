nginx_sites:
  - { name: shop, port: 8081 }
  - { name: blog, port: 8082 }
