files:
  - folder: "/home/{{ user.key }}/.ssh"
    chown: "{{ user.key }}:"
    chmod: "0700"
    loop: "{{ ssh_users }}"
    as: user
  - file: "/home/{{ user.key }}/.ssh/authorized_keys"
    content: "{% for key in user.value %}{{ key }}\n{% endfor %}"
    chown: "{{ user.key }}:"
    chmod: "0600"
    loop: "{{ ssh_users }}"
    as: user
    when: user.value | length > 0
