#!/bin/sh
# Prints xrandr's list of outputs, "failed" if it reaches no X server, and nothing where it is not installed.
# A login over SSH has no DISPLAY, so there the first one is asked.
if command -v xrandr >/dev/null; then
  DISPLAY=${DISPLAY:-:0} LC_ALL=C xrandr -q 2>/dev/null || echo failed
fi
