db_settings:
  port: "{{ db_port }}"
  workers: "{{ ansible_facts.processor_vcpus * 2 }}"
