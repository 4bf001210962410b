- name: Make the sites' folder
  ansible.builtin.file:
    path: "{{ web_folder }}"
    state: directory
    group: daemon
    mode: 0750

- name: Configure each site
  ansible.builtin.template:
    src: site.conf.j2
    dest: "{{ web_folder }}/{{ item.name }}.conf"
    group: daemon
    mode: "{{ item.mode | default('0644') }}"
  loop: "{{ web_sites }}"
  notify: Reload the shop

- name: Make the first site the default
  ansible.builtin.file:
    src: "sites/{{ web_sites[0].name }}.conf"
    dest: "{{ shop_root }}/default.conf"
    state: link
  when: web_sites | length > 0
  notify: Reload the shop

- name: Copy the static files
  ansible.builtin.copy:
    src: static
    dest: "{{ shop_root }}"
    mode: "0644"
