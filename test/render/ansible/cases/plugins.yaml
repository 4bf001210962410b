- title: What a role's filter plugin is given and returns keeps its type
  defaults: |
    settings: { a: 1, b: "{{ omit }}" }
    broken: { a: "{{ nowhere }}" }
  files:
    roles/r/filter_plugins/own.py: |
      import collections

      class FilterModule:
          def filters(self):
              return {"same": lambda value: value, "tally": collections.Counter, "first_of": lambda value: str(value["a"])}
  expressions: |
    settings | same
    [1, omit] | same
    omit | same
    'aab' | tally
    ('aab' | tally).most_common(1)
    broken | first_of
    nowhere | same
