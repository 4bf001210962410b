nginx_address: 127.0.0.1
nginx_sites: []
