# These users must exist. Each list replaces that user's authorized_keys.
ssh_users:
  app: []
