#!/bin/sh
# The container's editor: hands the file to ai-rebase.sh, which opens it in the user's own.
set -eu
bridge=/run/ai-rebase
copy=$bridge/file/$(basename "$1")

rm -rf "$bridge/file" "$bridge/reply"
mkdir "$bridge/file"
# A name that starts with a dot would be hidden from the launcher.
case $copy in */.*) copy=$bridge/file/_$(basename "$1") ;; esac
cp "$1" "$copy"
: >"$bridge/request"
until [ -e "$bridge/reply" ]; do sleep 0.1; done
cp "$copy" "$1"
exit "$(cat "$bridge/reply")"
