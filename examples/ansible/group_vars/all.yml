shop_root: /etc/shop
db_port: 5432
