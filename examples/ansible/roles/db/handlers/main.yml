- name: Note the change
  ansible.builtin.shell: echo "port {{ db_port }}" >>/var/log/shop.log
  listen: database changed

- name: Restart the database
  ansible.builtin.command: service shop restart
  listen: database changed
