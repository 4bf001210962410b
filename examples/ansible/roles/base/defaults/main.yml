base_greeting: "Welcome to {{ inventory_hostname }}"
