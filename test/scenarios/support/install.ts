import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";

export const CHECKOUT = join(__dirname, "..", "..", "..");

/**
 * Packs the build and installs the tarball outside the checkout, with install scripts off. The scenarios' projects are
 * made below that folder. To skip this while working on a test, set TEST_INSTALL to a folder that has the modules.
 */
export default async function setup({ provide }) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tmpl-scenarios-")));
  // Not below the installation, whose modules a real temporary folder would not have in reach.
  provide("temporary", join(root, "temporary"));
  provide("installed", process.env.TEST_INSTALL || (await install(join(root, "installed"))));
  return () => rmSync(root, { recursive: true, force: true });
}

async function install(folder: string) {
  mkdirSync(folder);
  const { version, devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
  await execa("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { cwd: CHECKOUT });
  const dependencies = {
    "pulumi-tmpl": `file:pulumi-tmpl-${version}.tgz`,
    "@pulumi/pulumi": devDependencies["@pulumi/pulumi"],
    "@types/node": devDependencies["@types/node"],
    typescript: devDependencies.typescript,
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, dependencies }));
  await execa("npm", ["install", "--ignore-scripts", "--prefer-offline"], { cwd: folder });
  return folder;
}
