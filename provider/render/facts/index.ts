import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Probe } from "../types.js";

/** What templates see as `facts`. `null` stands for what the host could not tell. */
export interface Facts {
  system: string | null;
  distribution: string | null;
  version: string | null;
  architecture: string | null;
  cpus: number | null;
  /** In bytes. */
  memory: number | null;
  /** IPv4 before IPv6, without loopback and link-local ones. */
  addresses: string[];
  home: string | null;
}

/** One output of `xrandr -q`, under mkdot's names. */
export interface Display {
  name: string;
  is_connected: boolean;
  is_primary: boolean;
  res_x: number | null;
  res_y: number | null;
  loc_x: number | null;
  loc_y: number | null;
}

export async function fetchFacts(probe: Probe): Promise<Facts> {
  const lines = (await probe(readScript("facts.sh"))).split("\n");
  const all = (name: string): string[] =>
    lines.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));
  const text = (name: string): string | null => all(name)[0] || null;
  const addresses = [...new Set(all("address"))].filter(
    (address) => !/^(?:127\.|169\.254\.|::1$|fe80:)/i.test(address),
  );
  return {
    system: text("system"),
    distribution: text("distribution"),
    version: text("version"),
    architecture: text("architecture"),
    cpus: Number(text("cpus")) || null,
    memory: Number(text("kibibytes")) * 1024 || Number(text("bytes")) || null,
    addresses: addresses.sort((a, b) => Number(a.includes(":")) - Number(b.includes(":"))),
    home: text("home"),
  };
}

export async function fetchDisplays(probe: Probe, warn: (message: string) => void): Promise<Display[]> {
  const output = await probe(readScript("displays.sh"));
  if (/^failed$/m.test(output)) warn("xrandr reached no X server, so templates see no displays.");
  const outputs = output.matchAll(
    /^(\S+) (connected|disconnected|unknown connection)( primary)?(?: (\d+)x(\d+)\+(-?\d+)\+(-?\d+))?/gm,
  );
  return [...outputs].map(([, name, state, primary, ...geometry]) => {
    const [res_x, res_y, loc_x, loc_y] = geometry.map((digits) => (digits === undefined ? null : Number(digits)));
    return { name, is_connected: state === "connected", is_primary: Boolean(primary), res_x, res_y, loc_x, loc_y };
  });
}

function readScript(name: string): string {
  return readFileSync(join(__dirname, name), "utf8");
}
