# The public keys of each user.
ssh_users: {}
