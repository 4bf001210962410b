include: [shared/common.yaml]
lib: [../lib/colors.mjs]

font_size: 13
email: ada@example.org
