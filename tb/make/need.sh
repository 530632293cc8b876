#!/bin/sh
# Makes sure that the tools for a make target are there. On Debian and Ubuntu it installs them.
#
#   need.sh PACKAGE[=PROOF]...
#
# PROOF shows that the package is there: a header (*.h), an absolute path or a command. It is the
# package's name by default.
set -eu

present() {
    case $1 in
    *.h) echo "#include <$1>" | ${CC:-cc} -E -x c - >/dev/null 2>&1 ;;
    /*) [ -e "$1" ] ;;
    *) command -v "$1" >/dev/null 2>&1 ;;
    esac
}

stop() {
    echo "bdled: $1" >&2
    echo "bdled: install these (Debian's names), then run make again:$missing" >&2
    exit 1
}

# Parallel make may call us twice at once, and apt takes one caller at a time.
if command -v flock >/dev/null 2>&1; then
    exec 9<"$0"
    flock 9
fi

missing=
for wanted in "$@"; do
    present "${wanted#*=}" || missing="$missing ${wanted%%=*}"
done
[ -n "$missing" ] || exit 0

# Nothing else is of use without a Verilator that is new enough.
check_verilator() {
    case " $* " in *" verilator="*)
        if present verilator; then
            version=$(verilator --version | cut -d ' ' -f 2)
        else
            version=$(apt-cache policy verilator 2>/dev/null | sed -n 's/ *Candidate: //p')
        fi
        case $version in [0-4].* | 5.00[0-5]*)
            echo "bdled: needs Verilator 5.006 or later (Debian 12, Ubuntu 24.04), and this system has $version." >&2
            echo "bdled: nothing was installed. Build a newer one, and name it with make VERILATOR=PATH." >&2
            exit 1
            ;;
        esac
        ;;
    esac
}
check_verilator "$@"

case ${AUTO_INSTALL:-yes} in
yes | 1) ;;
*) stop "packages are missing, and AUTO_INSTALL=$AUTO_INSTALL forbids installing them" ;;
esac
command -v apt-get >/dev/null 2>&1 || stop "packages are missing, and this system has no apt-get"

as_root=
if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null 2>&1 || stop "packages are missing, and you are not root and have no sudo"
    as_root=sudo
fi

echo "bdled: about to install with ${as_root:+sudo }apt-get:$missing" >&2
echo "bdled: to refuse, press Ctrl-C or run make with AUTO_INSTALL=no" >&2
if [ -t 2 ]; then
    sleep 5
fi

# A broken third-party source fails the update, and need not stop the install.
$as_root apt-get -qq update >&2 || true
check_verilator "$@" # a new system has no package lists before this
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends \
    -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 $missing >/dev/null || stop "apt-get failed"
