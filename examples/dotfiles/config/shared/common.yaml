name: Ada Lovelace
colors:
  background: "#1d2021"
  foreground: "#ebdbb2"
  accent: "#83a598"
aliases:
  g: git
  ll: ls -l

templates:
  - file: git/config
  - file: alacritty/alacritty.toml
  - file: shell/aliases
    link: aliases

files:
  - dst: git/ignore
