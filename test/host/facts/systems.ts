// Distributions: their release files, and the programs that show their package and service managers.

const facts = /^(distribution.*|os_family|lsb|pkg_mgr|service_mgr|systemd)$/;

function system(osRelease: string, files = {}, script = "") {
  const all = { "/etc/os-release": `${osRelease.replaceAll("; ", "\n")}\n`, "/proc/1/comm": "systemd\n", ...files };
  return { facts, files: all, script };
}

function lsb(id, description, release, codename, first = "") {
  const text = `${first}Distributor ID:\t${id}\nDescription:\t${description}\nRelease:\t${release}\nCodename:\t${codename}`;
  return { "/usr/bin/lsb_release": `#!/bin/sh\necho '${text}'\n` };
}

function releases(text, ...names) {
  return Object.fromEntries([...names, "system"].map((name) => [`/etc/${name}-release`, `${text}\n`]));
}

const program = "#!/bin/sh\n";
const systemctl = { "/usr/bin/systemctl": "#!/bin/sh\necho 'systemd 252 (252.30-1)\n+PAM +AUDIT -APPARMOR'\n" };
const dnf = { "/usr/bin/dnf-3": program, "/usr/bin/dnf": program, "/usr/bin/yum": program };
const zypper = { "/usr/bin/zypper": program };
const init = { "/proc/1/comm": "init\n" };

export const SYSTEMS = {
  "Debian 12": system(
    `PRETTY_NAME="Debian GNU/Linux 12 (bookworm)"; NAME="Debian GNU/Linux"; VERSION_ID="12"; VERSION="12 (bookworm)"; VERSION_CODENAME=bookworm; ID=debian`,
    {
      "/etc/debian_version": "12.7\n",
      "/run/systemd/system/unit": "",
      ...systemctl,
      ...lsb("Debian", "Debian GNU/Linux 12 (bookworm)", "12", "bookworm"),
    },
  ),
  "Debian testing": system(
    `PRETTY_NAME="Debian GNU/Linux forky/sid"; NAME="Debian GNU/Linux"; VERSION_CODENAME=forky; ID=debian`,
    { "/etc/debian_version": "forky/sid\n", "/etc/init.d/rc": "", ...init },
  ),
  Raspbian: system(
    `PRETTY_NAME="Raspbian GNU/Linux 11 (bullseye)"; NAME="Raspbian GNU/Linux"; VERSION_ID="11"; VERSION_CODENAME=bullseye; ID=raspbian; ID_LIKE=debian`,
    { "/etc/debian_version": "11.9\n", "/proc/1/comm": "runit-init\n" },
  ),
  "Ubuntu 24.04": system(
    `PRETTY_NAME="Ubuntu 24.04.1 LTS"; NAME="Ubuntu"; VERSION_ID="24.04"; VERSION="24.04.1 LTS (Noble Numbat)"; VERSION_CODENAME=noble; ID=ubuntu; ID_LIKE=debian; UBUNTU_CODENAME=noble`,
    {
      "/etc/debian_version": "trixie/sid\n",
      "/etc/lsb-release": `DISTRIB_ID=Ubuntu\nDISTRIB_RELEASE=24.04\nDISTRIB_CODENAME=noble\nDISTRIB_DESCRIPTION="Ubuntu 24.04.1 LTS"\n`,
      "/proc/1/comm": "bash\n",
      ...systemctl,
    },
    "ln -s /lib/systemd/systemd /sbin/init",
  ),
  "Ubuntu 14.04": system(
    `NAME="Ubuntu"; VERSION="14.04.6 LTS, Trusty Tahr"; ID=ubuntu; ID_LIKE=debian; PRETTY_NAME="Ubuntu 14.04.6 LTS"; VERSION_ID="14.04"`,
    {
      ...lsb("Ubuntu", "Ubuntu 14.04.6 LTS", "14.04", "trusty"),
      ...init,
      "/sbin/initctl": program,
      "/etc/init/rc.conf": "",
    },
  ),
  "RHEL 9": system(
    `NAME="Red Hat Enterprise Linux"; VERSION="9.4 (Plow)"; ID="rhel"; ID_LIKE="fedora"; VERSION_ID="9.4"; PRETTY_NAME="Red Hat Enterprise Linux 9.4 (Plow)"`,
    { ...releases("Red Hat Enterprise Linux release 9.4 (Plow)", "redhat"), ...dnf },
  ),
  "Rocky 8": system(`NAME="Rocky Linux"; VERSION="8.10 (Green Obsidian)"; ID="rocky"; VERSION_ID="8.10"`, {
    ...releases("Rocky Linux release 8.10 (Green Obsidian)", "rocky", "redhat", "centos"),
    ...lsb("Rocky", "Rocky Linux release 8.10", "8.10", "GreenObsidian", "LSB Version:\t:core-4.1-amd64\n"),
    ...dnf,
  }),
  "AlmaLinux 9": system(`NAME="AlmaLinux"; VERSION="9.5 (Teal Serval)"; ID="almalinux"; VERSION_ID="9.5"`, {
    ...releases("AlmaLinux release 9.5 (Teal Serval)", "almalinux", "redhat"),
    "/usr/bin/microdnf": program,
  }),
  "Oracle Linux 9": system(`NAME="Oracle Linux Server"; VERSION="9.4"; ID="ol"; VARIANT="Server"; VERSION_ID="9.4"`, {
    ...releases("Oracle Linux Server release 9.4", "oracle"),
    "/etc/redhat-release": "Red Hat Enterprise Linux release 9.4 (Plow)\n",
    ...dnf,
  }),
  "CentOS 7": system(`NAME="CentOS Linux"; VERSION="7 (Core)"; ID="centos"; VERSION_ID="7"`, {
    ...releases("CentOS Linux release 7.9.2009 (Core)", "centos", "redhat"),
    "/usr/bin/yum": program,
  }),
  "CentOS Stream 9": system(`NAME="CentOS Stream"; VERSION="9"; ID="centos"; VERSION_ID="9"`, {
    ...releases("CentOS Stream release 9", "centos", "redhat"),
    ...dnf,
  }),
  "Fedora 41": system(
    `NAME="Fedora Linux"; VERSION="41 (Server Edition)"; ID=fedora; VERSION_ID=41; VERSION_CODENAME=""; # ID=other`,
    { ...releases("Fedora release 41 (Forty One)", "fedora", "redhat"), "/usr/bin/dnf5": program },
    "ln -s dnf5 /usr/bin/dnf",
  ),
  "Amazon Linux 2023": system(
    `NAME="Amazon Linux"; VERSION="2023"; ID="amzn"; VERSION_ID="2023"; PRETTY_NAME="Amazon Linux 2023.6.20241010"`,
    { ...releases("Amazon Linux release 2023.6.20241010 (Amazon Linux)", "amazon-linux"), ...dnf },
  ),
  "Amazon Linux 2018.03": system(
    `NAME="Amazon Linux AMI"; VERSION="2018.03"; ID="amzn"; VERSION_ID="2018.03"; PRETTY_NAME="Amazon Linux AMI 2018.03"`,
    releases("Amazon Linux AMI release 2018.03"),
  ),
  "Alpine 3.20": system(`NAME="Alpine Linux"; ID=alpine; VERSION_ID=3.20.3; PRETTY_NAME="Alpine Linux v3.20"`, {
    "/etc/alpine-release": "3.20.3\n",
    "/sbin/apk": program,
    "/sbin/openrc": program,
    ...init,
  }),
  Arch: system(`NAME="Arch Linux"; PRETTY_NAME="Arch Linux"; ID=arch; BUILD_ID=rolling`, {
    "/etc/arch-release": "",
    "/usr/bin/pacman": program,
  }),
  "Arch with lsb_release": system(`NAME='Arch Linux'; PRETTY_NAME=Arch\\ Linux; ID=arch`, {
    ...lsb("Arch", "Arch Linux", "rolling", "n/a"),
    ...init,
    "/usr/bin/pacman": program,
  }),
  "openSUSE Leap": system(
    `NAME="openSUSE Leap"; VERSION="15.6"; ID="opensuse-leap"; ID_LIKE="suse opensuse"; VERSION_ID="15.6"`,
    zypper,
  ),
  "openSUSE Tumbleweed": system(
    `NAME="openSUSE Tumbleweed"; # VERSION="20241011"; ID="opensuse-tumbleweed"; ID_LIKE="opensuse suse"; VERSION_ID="20241011"`,
    zypper,
  ),
  "SLES 15": system(
    `NAME="SLES"; VERSION="15"; VERSION_ID="15"; PRETTY_NAME="SUSE Linux Enterprise Server 15"; ID="sles"; ID_LIKE="suse"`,
    zypper,
  ),
  "SLES for SAP": system(
    `NAME="SLES"; VERSION="15-SP5"; VERSION_ID="15.5"; PRETTY_NAME="SUSE Linux Enterprise Server 15 SP5"; ID="sles"`,
    { ...zypper, "/etc/products.d/SLES_SAP.prod": "" },
    "ln -s SLES_SAP.prod /etc/products.d/baseproduct",
  ),
  "an unknown distribution": {
    ...system(`NAME=Gentoo; ID=gentoo; VERSION_ID="2.15"`, {
      "/etc/gentoo-release": "Gentoo Base System release 2.15",
    }),
    facts: /^(distribution(_release|_version|_major_version)?|os_family|lsb|pkg_mgr|service_mgr)$/,
    refused: [
      ...["", "_major_version", "_release", "_version"].map((part) => `distribution${part}`),
      "os_family",
      "pkg_mgr",
    ],
  },
  "Debian with another's release file": {
    ...system(`NAME="Debian GNU/Linux"; ID=debian`, { "/etc/redhat-release": "CentOS Linux release 7.9 (Core)" }),
    facts: /^(distribution|os_family)$/,
    refused: ["distribution", "os_family"],
  },
};
