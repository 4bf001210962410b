- hosts: all
  gather_facts: false
  tasks:
    - ansible.builtin.file:
        path: "{{ workload.output }}"
        state: directory
    - ansible.builtin.template:
        src: "{{ inventory_dir }}/templates/{{ item }}.j2"
        dest: "{{ workload.output }}/{{ item }}"
        owner: "{{ workload.user }}"
        group: "{{ workload.user }}"
        mode: "{{ workload.mode }}"
      loop: "{{ workload.names }}"
