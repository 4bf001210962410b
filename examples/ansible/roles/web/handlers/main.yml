- name: Reload the shop
  ansible.builtin.service:
    name: shop
    state: reloaded
