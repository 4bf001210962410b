import { Vault } from "../../../provider/config/index.js";
import recorded from "./recorded/vaults.json";

/** What ansible-vault made of the texts in record.py. */
export const { vaults, passwords, tagged } = recorded;

/** What no output may hold. */
export const SECRETS = /TOPSECRET|73914682|open sesame|correct horse/i;

export const unlocked = () => new Vault().with(passwords.default);

/** A `!vault` value on one line. */
export const value = (name: keyof typeof vaults) => `!vault ${JSON.stringify(vaults[name])}`;
