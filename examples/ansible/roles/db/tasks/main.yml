- name: Configure the database
  ansible.builtin.template:
    src: db.yml.j2
    dest: "{{ shop_root }}/db.yml"
    owner: daemon
    mode: u=rw,go=
  no_log: true
  notify: database changed

- name: Remove the former configuration
  ansible.builtin.file:
    path: "{{ shop_root }}/db.conf.d"
    state: absent

- name: Make sure that the database's user exists
  ansible.builtin.command: id daemon
  changed_when: false
