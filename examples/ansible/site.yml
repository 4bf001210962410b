- hosts: all
  become: true
  roles: [base]

- hosts: web
  become: true
  gather_facts: false
  roles: [web]

- hosts: db
  become: true
  gather_facts: false
  roles: [db]
