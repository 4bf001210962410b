// Makes docs/run.svg from what the built command prints for three real hosts on loopback.
// It needs what the tests need: root, sshd, nginx, and the engine on the PATH.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { createJiti } from "jiti";

const root = join(import.meta.dirname, "..");
const { startSshd } = await createJiti(import.meta.url).import(join(root, "test/support/sshd.ts"));

const COMMAND = "up config -H web1,web2,web3 --sudo -y";
const COLOURS = { 31: "#ff7b72", 32: "#7ee787", 33: "#e3b341", 35: "#d2a8ff", 36: "#79c0ff" };
const WEIGHTS = { 1: 'font-weight="bold"', 2: 'opacity="0.65"' };
const [WIDTH, LINE, MARGIN] = [720, 18, 16];

const sshd = await startSshd({ hosts: 3, separate: true });
try {
  const cwd = join(sshd.scratch, "site");
  mkdirSync(join(cwd, "config"), { recursive: true });
  writeFileSync(join(cwd, "config/limits.conf.j2"), "client_max_body_size {{ upload_limit }};\n\n");
  const up = (limit) => {
    const files = [{ src: "limits.conf.j2", dst: "/etc/nginx/conf.d/limits.conf", service: "nginx" }];
    const deploy = { services: { nginx: { check: "nginx -t" } } };
    writeFileSync(join(cwd, "config/tmpl.yaml"), JSON.stringify({ upload_limit: limit, files, deploy }));
    const words = [join(root, "dist/cli/bin/pulumi-tmpl.js"), ...COMMAND.split(" "), "-F", sshd.sshConfig];
    const env = { PATH: process.env.PATH, HOME: cwd, PULUMI_HOME: join(cwd, "home"), FORCE_COLOR: "1" };
    return execa(process.execPath, words, { cwd, env, extendEnv: false });
  };
  const nginx = "echo 'events {} http { include conf.d/*.conf; }' >/etc/nginx/nginx.conf; rm -f /etc/nginx/conf.d/*";
  await Promise.all(sshd.hosts.map((host) => sshd.run(nginx, host)));
  await up("10m");
  const { stdout } = await up("50m");
  writeFileSync(join(root, "docs/run.svg"), pictureOf(`\x1b[1m$ pulumi-tmpl ${COMMAND}\x1b[0m\n${stdout}`));
} finally {
  await sshd.stop();
}

function pictureOf(output) {
  const lines = output.split("\n");
  const height = lines.length * LINE + 2 * MARGIN;
  const texts = lines.map(
    (line, index) => `<text x="${MARGIN}" y="${MARGIN + 13 + index * LINE}" xml:space="preserve">${spans(line)}</text>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
<title>pulumi-tmpl changes one line of nginx's configuration on three hosts</title>
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
<g font-family="ui-monospace, Menlo, Consolas, monospace" font-size="13" fill="#e6edf3">
${texts.join("\n")}
</g>
</svg>
`;
}

/** The command gives a piece of text one attribute, and resets it after the piece. */
function spans(line) {
  const [plain, ...pieces] = line.replaceAll("&", "&amp;").replaceAll("<", "&lt;").split("\x1b[");
  const parts = pieces.map((piece) => {
    const [, code, text] = /^(\d+)m(.*)$/.exec(piece);
    const attribute = COLOURS[code] ? `fill="${COLOURS[code]}"` : WEIGHTS[code];
    return text && attribute ? `<tspan ${attribute}>${text}</tspan>` : text;
  });
  return plain + parts.join("");
}
