# shellcheck shell=bash
# A fresh Debian under build/roots. For scripts that run as root, in the top folder of the checkout.

# Usage: use_root NAME
use_root() {
    root=$PWD/build/roots/$1
}

# Usage: make_root RELEASE
make_root() {
    if ((EUID != 0)); then
        echo "Only root can make a Debian root." >&2
        return 1
    fi
    packaging/install-packages debootstrap debian-archive-keyring git
    rm -rf --one-file-system "$root"
    mkdir -p "$root"
    debootstrap --variant=minbase "$1" "$root" >"$root.log"
    # The root reaches the network as this machine does.
    cp /etc/hosts /etc/resolv.conf "$root/etc"
    cp /etc/ssl/certs/ca-certificates.crt "$root/etc/host-certificates.crt"
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/throwaway"
}

# To where the tests of a checkout in /root/edhoc-explorer look for it.
copy_reference_data() {
    if [[ -d ../shared/reference ]]; then
        mkdir "$root/root/shared"
        cp -r ../shared/reference "$root/root/shared"
    fi
}

# Usage: inside COMMANDS
# Warnings are errors, as in CI. The mounts end with the commands.
inside() {
    # shellcheck disable=SC2016
    unshare --mount sh -c 'mount --rbind /proc "$0/proc" && mount --rbind /dev "$0/dev" && exec chroot "$0" "$@"' "$root" \
        env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 CI=true DEBIAN_FRONTEND=noninteractive \
        PIP_CERT=/etc/host-certificates.crt bash -euo pipefail -c "$1"
}
