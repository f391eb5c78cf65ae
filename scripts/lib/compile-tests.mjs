// From test/ to out/.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from './project.mjs';

/**
 * The scripts find the project from their own place, so they stay where they are. Every output is two folders deep.
 * @type {import('esbuild').Plugin}
 */
const scriptsInPlace = {
  name: 'scripts-in-place',
  setup(build) {
    build.onResolve({ filter: /\/scripts\/lib\// }, (module) => ({
      path: module.path.replace(/^(\.\.\/)+/, '../../'),
      external: true,
    }));
  },
};

/** @type {import('esbuild').BuildOptions} */
const COMMON = { absWorkingDir: projectRoot, bundle: true, platform: 'node', sourcemap: true, logLevel: 'warning' };
/** @type {import('esbuild').BuildOptions} */
const AS_MODULES = {
  ...COMMON,
  format: 'esm',
  packages: 'external',
  plugins: [scriptsInPlace],
  outExtension: { '.js': '.mjs' },
};

/**
 * Makes a module of each test file. Code that several files import is in modules of its own, which a process loads once.
 * @param {string} folder Under `out/`.
 * @param {string[]} files Relative to the project, with forward slashes.
 * @returns {Promise<string[]>} The modules, relative to the project.
 */
export async function compileTestFiles(folder, files) {
  const outdir = `out/${folder}`;
  const entryPoints = files.map((file) => ({ in: file, out: file.replace(/\.ts$/, '').replaceAll('/', '_') }));
  rmSync(path.join(projectRoot, outdir), { recursive: true, force: true });
  await build({ ...AS_MODULES, entryPoints, outdir, splitting: true });
  return entryPoints.map(({ out }) => `${outdir}/${out}.mjs`);
}

/**
 * @param {string} name Such as `fuzz/main`, for `test/fuzz/main.ts`.
 * @returns {Promise<string>} The program, relative to the project.
 */
export async function compileProgram(name) {
  const outfile = `out/programs/${name.replace('/', '_')}.mjs`;
  await build({ ...AS_MODULES, entryPoints: [`test/${name}.ts`], outfile });
  return outfile;
}

/**
 * Makes `out/FOLDER/host/index.js`, which the editor loads into its extension host.
 * @param {'editor' | 'bench'} folder
 * @returns {Promise<void>}
 */
export async function compileForExtensionHost(folder) {
  await build({
    ...COMMON,
    format: 'cjs',
    external: ['vscode', 'mocha'],
    entryPoints: [`test/${folder}/host/index.ts`],
    outdir: `out/${folder}/host`,
  });
}

/**
 * @param {import('esbuild').BuildOptions} options
 * @returns {Promise<void>}
 */
async function build(options) {
  // Not imported above, where it would be looked for before it is installed.
  await (await import('esbuild')).build(options);
}
