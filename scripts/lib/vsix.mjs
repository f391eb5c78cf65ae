import { chmodSync, cpSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildBundles, buildSidecar } from './build.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { fail, manifest, projectRoot } from './run.mjs';
import { binaryName, buildForTarget, hostTarget, portabilityFault, TRIPLES } from './targets.mjs';

const LARGEST_VSIX = 5_000_000;
/** Packages with no sidecar. `universal` is the one that names no target. */
const PORTABLE_TARGETS = ['web', 'universal'];

/**
 * @typedef {object} PackageOptions
 * @property {string | undefined} [target] Left out, this machine's, with the sidecar of `npm run build`.
 * @property {string | undefined} [binary] A sidecar built elsewhere.
 * @property {boolean | undefined} [release] Refuse a sidecar that would not start everywhere it should.
 * @property {string | undefined} [folder] Where to leave the package.
 */

/**
 * @param {PackageOptions} options
 * @returns {Promise<string>} The VSIX.
 */
export async function packageVsix({ target: given, binary: prebuilt, release, folder = projectRoot }) {
  const target = given ?? hostTarget;
  const triple = TRIPLES[target];
  if (!triple && !PORTABLE_TARGETS.includes(target))
    fail(`The targets are ${[...Object.keys(TRIPLES), ...PORTABLE_TARGETS].join(', ')}.`);
  const bundled = await buildBundles();
  const { createVSIX, listFiles, PackageManager } = await import('@vscode/vsce');

  // Staged apart, so that another platform's sidecar never lands in dist/.
  const stage = path.join(projectRoot, 'out/stage', target);
  rmSync(stage, { recursive: true, force: true });
  const unused = triple ? /^dist\/web\// : target === 'web' ? /^dist\/[^/]+$/ : /^$/;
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
  const entries = triple
    ? { browser: undefined }
    : target === 'web'
      ? { main: undefined, extensionKind: undefined }
      : {};
  writeFileSync(
    path.join(stage, 'package.json'),
    JSON.stringify({ ...manifest, ...forNpmOnly, ...entries }, undefined, 2),
  );
  writeFileSync(path.join(stage, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(bundled, triple));
  writeFileSync(path.join(stage, '.vscodeignore'), '');

  if (triple) {
    const binary = prebuilt ?? (given ? buildForTarget(target, triple) : buildSidecar());
    const fault = portabilityFault(target, binary);
    if (fault && (release || fault.startsWith('is not'))) fail(`The sidecar ${fault}.`);
    if (fault && given) console.warn(`Not fit to release: the sidecar ${fault}. See docs/platforms.md.`);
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
