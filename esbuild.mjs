import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { fail, manifest, projectRoot, readJson } from './scripts/lib/project.mjs';

/**
 * esbuild copies an external module's exports for each file that imports it, which for `vscode` would be half of
 * activation. Through this module they are copied once.
 * @type {import('esbuild').Plugin}
 */
const importEditorOnce = {
  name: 'import-editor-once',
  setup(bundler) {
    bundler.onResolve({ filter: /^vscode$/, namespace: 'file' }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'editor' } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: 'editor' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

/**
 * Libraries that few runs need. On Node each is a file of its own in dist/, loaded on first use.
 * @type {Record<string, string>}
 */
const ON_DEMAND = {
  'code-pages': '@vscode/iconv-lite-umd',
  ed25519: './src/signatures/schemes/ed25519',
  'parse-html': 'parse5',
  'parse-json': 'jsonc-parser',
  'parse-xml': 'sax',
  'parse-yaml': 'yaml',
};

/** @type {import('esbuild').Plugin} */
const loadOnDemand = {
  name: 'load-on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^/ }, ({ path, kind }) => {
      const file =
        kind === 'dynamic-import' &&
        Object.keys(ON_DEMAND).find((file) => ON_DEMAND[file] === path || path === `./${file}`);
      return file ? { path: `./${file}.js`, external: true } : undefined;
    });
  },
};

/** @type {import('esbuild').BuildOptions} */
const COMMON = {
  absWorkingDir: projectRoot,
  outdir: 'dist',
  bundle: true,
  minify: true,
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
  external: ['vscode'],
  // Its main file is UMD, which cannot be bundled.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  plugins: [importEditorOnce],
  define: { HASHWRIGHT_VERSION: JSON.stringify(manifest.version) },
};
/** @type {import('esbuild').BuildOptions} */
const NODE = {
  ...COMMON,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  plugins: [importEditorOnce, loadOnDemand],
  supported: { 'dynamic-import': false },
};
/** @type {import('esbuild').BuildOptions} */
const BROWSER = {
  ...COMMON,
  platform: 'browser',
  target: 'es2022',
  alias: { ...COMMON.alias, 'node:path': 'path-browserify' },
};

const SIGSTORE_SEEDS = 'node_modules/@sigstore/tuf/seeds.json';
const SIGSTORE_VERIFIER = './src/signatures/schemes/sigstore/verifier';
/**
 * Scripts that src/signatures/libraries.ts loads, the same in every package. Sigstore's library is written for Node, so
 * it gets replacements for what it uses of Node.
 * @type {import('esbuild').BuildOptions}
 */
const SIGSTORE = {
  ...BROWSER,
  entryPoints: { 'sigstore/verifier': `${SIGSTORE_VERIFIER}/index.ts`, 'sigstore/patterns': 're2js' },
  globalName: 'library',
  alias: { crypto: `${SIGSTORE_VERIFIER}/shims/crypto.ts`, util: `${SIGSTORE_VERIFIER}/shims/util.ts` },
  inject: [`${SIGSTORE_VERIFIER}/shims/buffer.ts`],
  define: { 'globalThis.Buffer': 'Buffer', SIGSTORE_PUBLIC_ROOT: JSON.stringify(publicSigstoreRoot()) },
};

/** @returns {Promise<string[]>} The files that went into the bundles. */
export async function bundle() {
  const results = await Promise.all([
    build(SIGSTORE),
    build({
      ...NODE,
      entryPoints: {
        extension: 'src/extension.ts',
        'extension-rest': 'src/extension-rest.ts',
        'language-client': 'src/editor/engines/language-client.ts',
        worker: 'src/engine/portable/worker-node.ts',
        api: 'src/api/node.ts',
        ...Object.fromEntries(
          ['hash', 'check', 'create', 'all'].map((name) => [`cli-${name}`, `src/cli/programs/${name}.ts`]),
        ),
        ...ON_DEMAND,
      },
    }),
    build({ ...NODE, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
    build({ ...BROWSER, format: 'cjs', entryPoints: { 'web/extension': 'src/extension-web.ts' } }),
    build({
      ...BROWSER,
      entryPoints: {
        'web/worker': 'src/engine/portable/worker-web.ts',
        'webview/main': 'src/webview/main.tsx',
        'webview/panel': 'media/panel/index.css',
      },
      loader: { '.ttf': 'file' },
      assetNames: 'webview/[name]',
    }),
  ]);
  chmodSync(`${projectRoot}/dist/cli.js`, 0o755);
  cpSync(`${projectRoot}/src/cli/launchers`, `${projectRoot}/dist/terminal`, { recursive: true });
  copyOpenPgp();
  writeDeclarations();
  return [SIGSTORE_SEEDS, ...results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}))];
}

/** @returns {string} The trusted root of Sigstore's public instance, as JSON. None of that package's code is bundled. */
function publicSigstoreRoot() {
  const seeds = /** @type {Record<string, { targets: Record<string, string> }>} */ (
    readJson(`${projectRoot}/${SIGSTORE_SEEDS}`)
  );
  const encoded = seeds['https://tuf-repo-cdn.sigstore.dev']?.targets['trusted_root.json'];
  return Buffer.from(encoded ?? fail(`${SIGSTORE_SEEDS} has no trusted root.`), 'base64').toString();
}

/**
 * The LGPL asks that it can be replaced, and that the licences and the way to the source come with it.
 * @returns {void}
 */
function copyOpenPgp() {
  const from = `${projectRoot}/node_modules/openpgp`;
  const to = `${projectRoot}/dist/openpgp`;
  cpSync(`${projectRoot}/licences/openpgp`, to, { recursive: true });
  cpSync(`${from}/dist/openpgp.min.js`, `${to}/openpgp.min.js`);
  cpSync(`${from}/LICENSE`, `${to}/LGPL-3.0.txt`);
}

/** @returns {void} */
function writeDeclarations() {
  /** @type {unknown} */
  const api = createRequire(import.meta.url)('./dist/api.js');
  const values = Object.keys(/** @type {object} */ (api)).map(
    (name) => `export declare const ${name}: Hashwright['${name}'];\n`,
  );
  writeFileSync(
    `${projectRoot}/dist/api.d.ts`,
    `${readFileSync(`${projectRoot}/src/api/types.ts`, 'utf8')}\n${values.join('')}`,
  );
}
