greeting: Hello
port: 8080
admins: [ada, grace]

files:
  - dst: pulumi-tmpl-hello/app.conf
    src: app.conf.j2
    chmod: "0640"
  - dst: pulumi-tmpl-hello/bin/greet
    src: greet.sh.j2
    chmod: +x
