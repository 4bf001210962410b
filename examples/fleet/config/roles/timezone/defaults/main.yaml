timezone: Etc/UTC
