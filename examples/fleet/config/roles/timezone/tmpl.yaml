files:
  - { file: /etc/timezone, content: "{{ timezone }}\n" }
  - { link: /etc/localtime, to: "/usr/share/zoneinfo/{{ timezone }}", replace: true }
