base_packager: unknown
