import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fail, projectRoot, readJson } from './project.mjs';
import { outputOf } from './run.mjs';

/** @typedef {{ name: string, version: string, license?: string | null, folder: string }} Dependency */

/**
 * The licences of all that a package bundles, each text once.
 * @param {string[]} bundledFiles
 * @param {string | undefined} triple The sidecar's Rust target, `host`, or nothing if there is no sidecar.
 * @returns {string}
 */
export function thirdPartyNotices(bundledFiles, triple) {
  /** @type {Map<string, string[]>} */
  const usersByText = new Map();
  for (const { name, version, license, folder } of [...npmPackages(bundledFiles), ...(triple ? crates(triple) : [])]) {
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (file) => file.isFile() && /^(?:licen[cs]e|copying|notice|unlicense)/i.test(file.name),
    );
    if (files.length === 0 && !license) fail(`${name} states no licence.`);
    const texts = files.map((file) => readFileSync(path.join(folder, file.name), 'utf8').trim());
    for (const text of texts.length > 0 ? texts : ['These packages name their licence but ship no text of it.']) {
      usersByText.set(text, [...(usersByText.get(text) ?? []), `${name} ${version} (${license ?? 'see below'})`]);
    }
  }
  const sections = [...usersByText].map(([text, users]) => `${users.join('\n')}\n\n${text}\n`);
  return [
    'Hashwright bundles the software below. The sidecar also holds the Rust standard library (MIT OR Apache-2.0).\n',
    'OpenPGP.js (LGPL-3.0-or-later) is a file of its own. Its licences and the way to its source are in dist/openpgp.\n',
    ...sections,
  ].join(`\n${'='.repeat(80)}\n`);
}

/**
 * @param {string[]} bundledFiles
 * @returns {Dependency[]}
 */
function npmPackages(bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].sort().map((relative) => {
    const folder = path.resolve(projectRoot, relative);
    return { .../** @type {Dependency} */ (readJson(path.join(folder, 'package.json'))), folder };
  });
}

/**
 * @param {string} triple
 * @returns {Dependency[]}
 */
function crates(triple) {
  /** @type {(...args: string[]) => string} */
  const cargo = (...args) => outputOf('cargo', [...args, '--locked', '--quiet'], path.join(projectRoot, 'sidecar'));
  const target = triple === 'host' ? (/^host: (\S+)/m.exec(outputOf('cargo', ['-vV']))?.[1] ?? '') : triple;
  const linked = cargo('tree', '--edges=normal,no-proc-macro', '--prefix=none', `--target=${target}`).split('\n');
  /** @type {unknown} */
  const metadata = JSON.parse(cargo('metadata', '--format-version=1', `--filter-platform=${target}`));
  return /** @type {{ packages: (Dependency & { source: unknown, manifest_path: string })[] }} */ (metadata).packages
    .filter(
      ({ name, version, source }) => source && linked.some((line) => `${line} `.startsWith(`${name} v${version} `)),
    )
    .map((crate) => ({ ...crate, folder: path.dirname(crate.manifest_path) }));
}
