greeting: Hello
port: 8080
admins: [ada, grace]

files:
  - dst: app.conf
    src: app.conf.j2
    chmod: "0640"
  - dst: bin/greet
    src: greet.sh.j2
    chmod: +x
