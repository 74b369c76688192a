#!/usr/bin/env bash
# Creates a small QMK tree in ./qmk. Its keyboards are a/rev1, a/rev2 and b. It also has things that
# a search must not list: a library, a keymap, the parent of the revisions, and a link that loops.
set -euo pipefail
mkdir -p qmk/lib/other qmk/keyboards/{a/keymaps/via,a/rev1,a/rev2,b}
touch qmk/lib/other/rules.mk
cd qmk/keyboards
touch a/keymaps/via/rules.mk a/rev1/rules.mk a/rev2/rules.mk
echo 'DEFAULT_FOLDER = a/rev1' >a/rules.mk
echo '{}' >b/keyboard.json
ln -s .. b/up
