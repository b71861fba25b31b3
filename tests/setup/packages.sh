#!/bin/sh
# Finds the Debian packages that a make target needs and this machine lacks.
#   packages.sh check GROUP...     names them, and fails if there are any
#   packages.sh install GROUP...   installs them, through sudo if not root
set -eu

compiler=${CC:-cc}
libraries=/usr/lib/x86_64-linux-gnu
missing=

has_program() { PATH=$PATH:/usr/sbin command -v "$1" >/dev/null 2>&1; }
has_file() { [ -e "$1" ]; }
has_sanitizers() { echo 'int main(void) {}' | $1 -fsanitize=address -x c - -o /dev/null >/dev/null 2>&1; }
has_header() { echo "#include <$1>" | $compiler -E -x c - >/dev/null 2>&1; }

# need PACKAGE TEST ARGUMENT
need() {
    if ! "$2" "$3"; then
        case "$missing " in *" $1 "*) ;; *) missing="$missing $1" ;; esac
    fi
}

survey() {
    missing=
    need gcc has_program "${compiler%% *}"
    need libc6-dev has_header pthread.h
    need libunwind-dev has_header libunwind-x86_64.h
    need libdw-dev has_header elfutils/libdwfl.h
    need libjansson-dev has_header jansson.h
    need libinih-dev has_header ini.h
    need libzydis-dev has_header Zydis/Zydis.h
    for group in "$@"; do
        case $group in
        build) ;;
        test)
            need libcunit1-dev has_header CUnit/Basic.h
            need g++ has_program g++
            need clang has_program clang
            need gdb has_program gdb
            need cmake has_program cmake
            for tool in python3 git parallel; do need $tool has_program $tool; done
            need graphviz has_program dot
            need pkgconf has_program pkg-config
            need groff-base has_program groff
            need bubblewrap has_program bwrap
            ;;
        sanitizers) need libclang-rt-dev has_sanitizers clang ;;
        deb) need dpkg-dev has_program dpkg-shlibdeps ;;
        lint)
            need libcunit1-dev has_header CUnit/Basic.h
            need g++ has_program g++
            need python3 has_program python3
            need libck-dev has_header ck_spinlock.h
            for tool in clang clang-format clang-tidy; do need $tool has_program $tool; done
            ;;
        real)
            for tool in python3 pigz zstd lbzip2 memcached redis-server; do
                need $tool has_program $tool
            done
            for tool in g++ clang git sqlite3 perl x264 sysbench fzf; do need $tool has_program $tool; done
            for tool in ruby ffmpeg plzip; do need $tool has_program $tool; done
            need mono-mcs has_program mcs
            need erlang-base has_program erl
            need nodejs has_program node
            need default-jdk-headless has_program javac
            need ripgrep has_program rg
            need mariadb-server has_program mariadb-install-db
            need libtcmalloc-minimal4 has_file $libraries/libtcmalloc_minimal.so.4
            need libjemalloc2 has_file $libraries/libjemalloc.so.2
            need libfaketime has_file $libraries/faketime/libfaketimeMT.so.1
            need xz-utils has_program xz
            need redis-tools has_program redis-benchmark
            ;;
        browser)
            # On Ubuntu that name is a snap, which apt cannot always install.
            grep -qx 'ID=debian' /etc/os-release && need chromium has_program chromium
            need fonts-dejavu-core has_file /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf
            ;;
        long) need time has_file /usr/bin/time ;;
        bench)
            need valgrind has_program valgrind
            need libck-dev has_header ck_spinlock.h
            ;;
        *) echo "packages.sh: unknown group $group" >&2 && exit 2 ;;
        esac
    done
}

give_up() {
    echo "Missing packages:$missing" >&2
    echo "$1" >&2
    exit 1
}

action=$1
shift
survey "$@"
[ -n "$missing" ] || exit 0
[ "$action" = install ] ||
    give_up "Install them with 'sudo apt-get install$missing', or let 'make demo' do it."
has_program apt-get || give_up "There is no apt-get here: install their equivalents and try again."
as_root=
if [ "$(id -u)" != 0 ]; then
    has_program sudo || give_up "There is no sudo here: as root, run 'apt-get install$missing'."
    as_root=sudo
fi

echo "Installing missing packages${as_root:+ through sudo}:$missing"
$as_root apt-get update -qq || echo "The package lists could not all be updated; trying anyway." >&2
# shellcheck disable=SC2086 # the list is meant to split
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
survey "$@"
[ -z "$missing" ] || give_up "They are still not usable after installation."
