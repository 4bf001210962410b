web_sites: []
web_folder: "{{ shop_root }}/sites"
