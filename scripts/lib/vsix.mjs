import { chmodSync, cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildBundles, buildSidecar } from './build.mjs';
import { inspect } from './inspection.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { fail, manifest, projectRoot } from './project.mjs';
import { ALL_TARGETS, binaryName, buildForTarget, hostTarget, TRIPLES } from './targets.mjs';
import { checkVectors, runnerFor } from './vectors.mjs';

const LARGEST_VSIX = 5_000_000;

/**
 * @typedef {object} PackageOptions
 * @property {string | undefined} [target] Left out, this machine's, with the sidecar of `npm run build`.
 * @property {string | undefined} [binary] A sidecar built elsewhere.
 * @property {boolean | undefined} [release] Refuse a sidecar that would not start everywhere it should, or that misses a vector.
 * @property {string | undefined} [folder] Where to leave the package.
 */

/**
 * @param {PackageOptions} options
 * @returns {Promise<string>} The VSIX.
 */
export async function packageVsix({ target: given, binary: prebuilt, release, folder = projectRoot }) {
  const target = given ?? hostTarget;
  const triple = TRIPLES[target];
  if (!ALL_TARGETS.includes(target)) fail(`The targets are ${ALL_TARGETS.join(', ')}.`);
  const bundled = await buildBundles();
  const { createVSIX, listFiles, PackageManager } = await import('@vscode/vsce');

  // Staged apart, so that another platform's sidecar never lands in dist/.
  const stage = path.join(projectRoot, 'out/stage', target);
  rmSync(stage, { recursive: true, force: true });
  const unused = unusedFiles(target);
  for (const file of await listFiles({ cwd: projectRoot, packageManager: PackageManager.None })) {
    if (!unused.test(file)) cpSync(path.join(projectRoot, file), path.join(stage, file));
  }
  const forNpmOnly = {
    scripts: undefined,
    devDependencies: undefined,
    prettier: undefined,
    bin: undefined,
    exports: undefined,
    types: undefined,
  };
  const entries = {
    ...(triple && { browser: undefined }),
    ...(target === 'web' && { main: undefined, extensionKind: undefined }),
  };
  writeFileSync(
    path.join(stage, 'package.json'),
    JSON.stringify({ ...manifest, ...forNpmOnly, ...entries }, undefined, 2),
  );
  writeFileSync(path.join(stage, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(bundled, triple));
  writeFileSync(path.join(stage, '.vscodeignore'), '');

  if (triple) {
    const binary = prebuilt ?? (given || release ? buildForTarget(target, triple) : buildSidecar());
    if (given || prebuilt || release) await examine(target, binary, release);
    const staged = path.join(stage, 'dist/bin', binaryName(target));
    cpSync(binary, staged);
    chmodSync(staged, 0o755);
  }

  const packagePath = path.join(folder, `hashwright-${target}-${manifest.version}.vsix`);
  // The Marketplace shows the README's links and pictures only if they are absolute.
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_SHA: commit } = process.env;
  const links =
    server && repository && commit
      ? {
          baseContentUrl: `${server}/${repository}/blob/${commit}`,
          baseImagesUrl: `${server}/${repository}/raw/${commit}`,
        }
      : { rewriteRelativeLinks: false };
  if (!('baseContentUrl' in links)) {
    if (release)
      console.warn(`${target}: the README loses its pictures and links, because GitHub's variables are not set.`);
    for (const page of ['README.md', 'CHANGELOG.md'])
      writeFileSync(path.join(stage, page), withoutRelativeLinks(readFileSync(path.join(stage, page), 'utf8')));
  }
  await createVSIX({
    cwd: stage,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    ...links,
    ...(target !== 'universal' && { target }),
  });
  if (statSync(packagePath).size > LARGEST_VSIX) fail(`${packagePath} is larger than 5 MB.`);
  return packagePath;
}

/**
 * @param {string} target
 * @returns {RegExp} The files that the target's package cannot use. The command line needs a sidecar.
 */
function unusedFiles(target) {
  if (TRIPLES[target]) return /^dist\/web\//;
  return target === 'web' ? /^dist\/(?:[^/]+$|terminal\/)/ : /^dist\/(?:cli|terminal\/)/;
}

/**
 * @param {string} target
 * @param {string} binary
 * @param {boolean | undefined} isForRelease
 * @returns {Promise<void>}
 */
async function examine(target, binary, isForRelease) {
  const { summary, faults } = inspect(target, binary);
  console.log(`${target}: ${summary}`);
  const complaint = `The sidecar ${faults.join(', and ')}.`;
  if (faults.some((fault) => isForRelease || fault.startsWith('is not'))) fail(complaint);
  if (faults.length > 0) console.warn(`Not fit to release. ${complaint}`);
  if (!isForRelease) return;
  const runner = runnerFor(target);
  console.log(
    `${target}: ${runner ? `${await checkVectors(binary, runner)} vectors match` : 'this machine cannot run it'}`,
  );
}

/**
 * The editor shows an extension's pages with nothing but what is on the web: its own pictures would be broken, and its
 * links dead.
 * @param {string} markdown
 * @returns {string}
 */
export function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, '')
    .replace(/\[([^\]]*)\]\((?!https?:|#)[^)]*\)/g, '$1');
}
