#!/bin/sh
# Removes the files that install.sh listed. Files that someone added among them stay.
#
#   uninstall.sh ROOT
set -eu
case $1 in
\~/*) root=$HOME/${1#??} ;;
*) root=$1 ;;
esac
list=share/bdled/installed-files

if [ ! -f "$root/$list" ]; then
    echo "bdled: make install has put nothing in $root. If it is elsewhere, give its PREFIX and DESTDIR"
    exit 0
fi

cd "$root"
tr '\n' '\0' <"$list" | xargs -0 rm -f --
rm "$list"
for folder in share/bdled lib/bdled lib/cmake/bdled; do
    [ ! -d "$folder" ] || find "$folder" -type d -empty -delete
done
echo "bdled: removed from $root"
