- name: Read this system's variables
  ansible.builtin.include_vars: "{{ item }}"
  with_first_found:
    - "{{ ansible_facts.os_family }}.yml"
    - default.yml

- name: Make the shop's folder
  ansible.builtin.file:
    path: "{{ shop_root }}"
    state: directory
    mode: "0755"

- name: Describe the host
  ansible.builtin.template: src=about.j2 dest={{ shop_root }}/about mode=0644
