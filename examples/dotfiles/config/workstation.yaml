include: [shared/common.yaml]
lib: [../lib/colors.mjs]

font_size: 10
email: ada@work.example.com

# Maps merge with the shared file's, and lists are joined.
aliases:
  k: kubectl
templates:
  - file: tmux/tmux.conf
