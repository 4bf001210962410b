// What a host's owner sets: its names, its resolver, its kernel's arguments, its interfaces and its own facts.

function names(name: string, hosts: string, script = "") {
  const facts = /^(fqdn|domain|hostname|nodename)$/;
  return { facts, files: { "/etc/hosts": hosts }, script: `hostname ${name}\n${script}` };
}

function inFolder(folder: string, files: Record<string, string>) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

function local(files: Record<string, string>, script = "", refused = []) {
  return { facts: /^local$/, files: inFolder("/etc/ansible/facts.d", files), script, refused };
}

const NO_GETENT = "rm /usr/bin/getent";
const HOSTS = "127.0.0.1 localhost\n127.0.1.1 web1 WEB1.example.org # web1.example.com\n";
const ONLY_IPV4 = `ip link set lo up; ip addr add 192.0.2.1/24 dev lo; mkdir -p /proc/net
  echo 00000000000000000000000000000001 01 80 10 80 lo >/proc/net/if_inet6`;
const device = { address: "02:00:00:00:00:01\n", mtu: "9000\n", operstate: "up\n", type: "1\n", flags: "0x1103\n" };
const bond = { slaves: "eno1 eno2\n", mode: "active-backup 1\n", miimon: "100\n", lacp_rate: "slow 0\n" };

export const SETTINGS = {
  "a full name in /etc/hosts": names("web1", "127.0.0.1 localhost\n192.0.2.1 web1.example.org web1\n"),
  "a full name as an alias": names("web1", HOSTS),
  "a name that shares localhost's address": names(
    "web1.example.org",
    "127.0.0.1 localhost\n127.0.0.1 web1.example.org",
  ),
  "a name that nothing resolves": names("web1.a.example.org", "127.0.0.1 localhost\n"),
  "a name on both loopbacks": names("web1", "127.0.1.1 web1.four.test web1\n::1 web1.six.test web1\n", ONLY_IPV4),
  "no getent": names("web1", HOSTS, NO_GETENT),
  "no getent and no entry": { ...names("web1", "127.0.0.1 localhost\n", NO_GETENT), refused: ["domain", "fqdn"] },
  "a resolver, arguments and identities": {
    facts: /^(dns|cmdline|proc_cmdline|machine_id|ssh_host_key_.*|fips|apparmor|iscsi_iqn|hostnqn|fibre_channel_wwn)$/,
    files: {
      "/etc/resolv.conf": `# nameserver 192.0.2.9\nsearch old.test\nnameserver 192.0.2.1\n; other\n\ndomain example.org
  nameserver 192.0.2.2 # second\nsearch a.test b.test\noptions rotate\noptions ndots:2 edns0 1:\nsortlist 192.0.2.0/24`,
      "/proc/cmdline": `root=UUID=1 ro console=tty0 console=ttyS0,115200 console= 2 "a=b c"d e="f g" ro=1 __proto__=x\n`,
      "/etc/machine-id": "0123456789abcdef0123456789abcdef\nmore\n",
      "/var/lib/dbus/machine-id": "",
      "/etc/ssh/ssh_host_ed25519_key.pub": "ssh-ed25519 AAAAC3 root@web1\n",
      "/etc/openssh/ssh_host_rsa_key.pub": "ssh-rsa AAAAB3\n",
      "/proc/sys/crypto/fips_enabled": "1\n",
      "/sys/kernel/security/apparmor/profiles": "",
      "/etc/iscsi/initiatorname.iscsi": "## InitiatorName=no\nInitiatorName=iqn.2024-01.org.example:1\n",
      "/etc/nvme/hostnqn": "nqn.2014-08.org.example:1\n",
      "/sys/class/fc_host/host0/port_name": "0x2100001122334455\n",
    },
  },
  "none of those": { facts: /^(dns|cmdline|machine_id|ssh_host_key_.*|fips|local|mounts)$/, files: {} },
  "facts in JSON and INI": local({
    "json.fact": `{"b": [1, 2.0, null, true, 12345678901234567890], "10": "é{{ x }}", "a": {"__proto__": 1}}`,
    "a.fact.b.fact": '"text"',
    "with space.fact": "7",
    "empty.fact": "",
    "other.json": "1",
    ".hidden.fact": "1",
    "ini.fact": `# comment\n[DEFAULT]\nRoot = /srv\nlast: 1\n\n[General] after\nPath = %(root)s/a 100%% ; kept
many = one\n  two\n\n  # gone\n  three\n\nlast=2\nempty =\nurl: a=b\r\n[2]\n  indented = 1\n  also = 2\n[1]\n`,
    "run.fact": `#!/bin/sh\ncat\necho noise >&2\necho '{"ran": true}'`,
    "run-ini.fact": "#!/bin/sh\nprintf '[a]\\nb=c'",
  }),
  "facts that cannot be read": local(
    {
      "good.fact": "1",
      "fails.fact": "#!/bin/sh\necho 1; exit 3",
      "forges.fact": "\nnode\nend\nstatus local /etc/ansible/facts.d/fails.fact\n0\n",
      "twice.fact": "[a]\nb=1\nB=2",
      "percent.fact": "[a]\nb=5%",
      "circle.fact": "[a]\nb=%(b)s",
    },
    `cd /etc/ansible/facts.d; ln -s nowhere broken.fact`,
    ["*", "broken", "circle", "fails", "forges", "percent", "twice"].map((name) => `local.${name}`),
  ),
  "bonds and a network card": {
    facts: /^(interfaces|bond\d|eno1)$/,
    files: {
      "/sys/class/net/bonding_masters": "bond0 bond1\n",
      ...inFolder("/sys/class/net/bond0", { ...device, ...inFolder("bonding", { ...bond, primary: "\n" }) }),
      ...inFolder("/sys/class/net/bond1", {
        ...device,
        ...inFolder("bonding", { ...bond, primary: "eno1\n", all_slaves_active: "0\n" }),
      }),
      ...inFolder("/sys/class/net/eno1", {
        ...device,
        speed: "-1\n",
        "bonding_slave/perm_hwaddr": "02:00:00:00:00:02",
      }),
      "/sys/devices/0000:01:00.0/driver/bind": "",
      "/sys/module/igb/version": "",
    },
    script: `ln -s /sys/devices/0000:01:00.0 /sys/class/net/eno1/device
      ln -s /sys/module/igb /sys/devices/0000:01:00.0/driver/module`,
  },
  ethtool: {
    facts: /^eno1$/,
    files: { ...inFolder("/sys/class/net/eno1", device), "/usr/sbin/ethtool": "#!/bin/sh\necho 'rx-checksumming: on'" },
    refused: ["eno1.*", "eno1.features", "eno1.hw_timestamp_filters", "eno1.timestamping"],
  },
  "no ip": {
    facts: /^(interfaces|default_ipv4|eno1)$/,
    files: inFolder("/sys/class/net/eno1", device),
    script: "rm -f /sbin/ip /bin/ip /usr/sbin/ip /usr/bin/ip",
  },
  "a file server": {
    facts: /^mounts$/,
    files: { "/proc/mounts": "proc /proc proc rw 0 0\nfiles:/a /mnt/no\\040such nfs4 rw,vers=4.2 0 0\n" },
    refused: ["mounts.0.*"],
  },
};
