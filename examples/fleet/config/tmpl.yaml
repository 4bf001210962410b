include:
  - { role: roles/timezone }
  - { role: roles/ssh_users }
  - { role: roles/nginx, when: "'web' in group_names" }
