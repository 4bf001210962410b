# A value here would beat a host's own, so whatever differs between hosts is set only in their files.
address: 127.0.0.1
headers:
  X-Content-Type-Options: nosniff
  X-Frame-Options: DENY

jinja:
  keep_trailing_newline: true
  undefined: strict

files:
  - dst: nginx.conf
    src: templates/nginx.conf.j2
    chown: root:root
    chmod: "0644"
    service: nginx
  - dst: sites-available/site.conf
    src: templates/site.conf.j2
    symlink: sites-enabled/site.conf
    chown: root:root
    chmod: "0644"
    service: nginx
  - dst: health.curl
    src: templates/health.curl.j2
    service: nginx
  - dst: www/index.html
    src: templates/index.html.j2
    chown: root:www-data
    chmod: "0640"

# This site runs an nginx of its own, so the commands also start it, and stop it once its files are destroyed.
# For the system's nginx, `nginx -t` and `systemctl reload nginx` are all that it takes.
deploy:
  rollout:
    canary: 1
  services:
    nginx:
      check: |
        site=${SITE_PREFIX:-/srv/tmpl-site}
        test ! -e "$site/nginx.conf" || /usr/sbin/nginx -t -q -p "$site" -c nginx.conf
      reload: |
        site=${SITE_PREFIX:-/srv/tmpl-site}
        if test ! -e "$site/nginx.conf"; then
          test ! -s "$site/nginx.pid" || kill "$(cat "$site/nginx.pid")" || true
        else
          /usr/sbin/nginx -p "$site" -c nginx.conf -s reload 2>/dev/null || /usr/sbin/nginx -p "$site" -c nginx.conf
        fi
      health: |
        site=${SITE_PREFIX:-/srv/tmpl-site}
        test ! -e "$site/health.curl" || curl --config "$site/health.curl"
      health_timeout: 10s
