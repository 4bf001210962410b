jinja:
  keep_trailing_newline: true

deploy:
  services:
    nginx: { check: /usr/sbin/nginx -t -q, reload: /usr/sbin/nginx -s reload }

files:
  - { absent: /etc/nginx/sites-available/default, service: nginx }
  - { folder: /etc/nginx/sites-enabled, purge: true, service: nginx }
  - file: "/etc/nginx/sites-available/{{ item.name }}.conf"
    src: site.conf.j2
    loop: "{{ nginx_sites }}"
    service: nginx
  - link: "/etc/nginx/sites-enabled/{{ item.name }}.conf"
    to: "../sites-available/{{ item.name }}.conf"
    loop: "{{ nginx_sites }}"
    service: nginx
