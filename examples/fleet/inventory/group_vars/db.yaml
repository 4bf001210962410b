timezone: Europe/Lisbon
