#!/bin/sh
# Puts Cordwright, where it lies, into this user's menu and has it open .syx files. `install.sh --remove` undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/cordwright.desktop
icon=$data/icons/hicolor/scalable/apps/cordwright.svg
kind=$data/mime/packages/cordwright-sysex.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$kind"
    echo "Cordwright is out of the menu. Your library and backups have not been touched."
else
    mkdir -p "$(dirname "$entry")" "$(dirname "$icon")" "$(dirname "$kind")"
    cp "$here/cordwright.svg" "$icon"
    cp "$here/cordwright-sysex.xml" "$kind"
    # Quoted as the desktop entry specification asks.
    program=$(printf %s "$here/cordwright" | sed -e 's/\\/\\\\\\\\/g' -e 's/["`$]/\\\\&/g' -e 's/%/%%/g')
    { grep -v '^Exec=' "$here/cordwright.desktop"; printf 'Exec="%s" open %%F\n' "$program"; } >"$entry"
    echo "Cordwright is in the menu, and opens .syx files. If you move this folder, run this again."
fi
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
