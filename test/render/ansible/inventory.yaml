all:
  vars:
    everywhere: all
    address: "{{ inventory_hostname }}.example.org:{{ port }}"
  children:
    web:
      vars: { port: 80 }
      hosts:
        web1: { weight: 1 }
        web2:
          port: 8080
          literal: !unsafe "{{ port }}"
          broken: "{{ nowhere }}"
          first_port: "{{ hostvars.web1.port }}"
    db:
      hosts:
        db1: { port: 5432, peers: "{{ groups.web }}" }
