/** What can be said of a fact from its name alone. Names here lack the `ansible_`. */

import { words } from "./report.js";

/** Facts whose names are too long for an interface, or look like a connection's variable. */
const LONG_NAMES = new RegExp(
  `^(?:${[
    "all_ipv[46]_addresses|locally_reachable_ips|fibre_channel_wwn|selinux_python_present|userspace_architecture",
    "distribution_(?:(?:major_|minor_)?version|release|file_(?:path|variety|parsed|search_string))",
    "effective_(?:user|group)_id|processor_threads_per_core|system_capabilities(?:_enforced)?|chassis_asset_tag",
    "ssh_host_key_(?:dsa|rsa|ecdsa|ed25519)_public(?:_keytype)?|virtualization_(?:type|role|tech_guest|tech_host)",
  ].join("|")})$`,
);

const VARIABLES = new Set(
  words(`become check_mode collection_name config_file connection connection_user diff_mode facts failed_result
    failed_task forks group_priority host index_var limit loop loop_var managed network_os pass password pipelining
    play_batch play_hosts play_hosts_all play_name playbook_python port private_key remote_tmp role_name role_names
    rsync_path run_tags search_path shell_type skip_tags timeout user verbosity version async_dir scp_extra_args sftp_extra_args
    play_role_names current_hosts failed_hosts`),
);

/** Ansible makes no variable of an interface that is named like a connection's setting, unless it is a bridge. */
const SETTINGS = /^(?:become|su|sudo)_|^(?:ssh|local|paramiko_ssh|psrp|winrm)_(?!(?:.*_)?(?:gw)?bridge$)|_interpreter$/;

/** Linux allows 15 bytes. Ansible writes `-` and `:` as `_`. */
const INTERFACE = /^[^\s/:-]{1,15}$/;

const UNSTEADY = new Set(words("date_time uptime_seconds loadavg memfree_mb swapfree_mb"));

/** Whether Ansible's setup could give a fact of this name on some host. */
export function mayBeFact(name: string): boolean {
  return LONG_NAMES.test(name) || (INTERFACE.test(name) && !VARIABLES.has(name) && !SETTINGS.test(name));
}

/** Whether a fact changes on every run. Those that are steady but for a few keys, such as `mounts`, do not count. */
export function isUnsteady(name: string): boolean {
  return UNSTEADY.has(name);
}
