base_packager: apt
