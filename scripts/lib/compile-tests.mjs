// From test/ to out/. Each of Mocha's suites becomes one bundle, out/SUITE/all.mjs.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from './project.mjs';

const SUITES = ['unit', 'ui', 'install'];
const PROGRAMS = [
  'editor/in-code-server',
  'editor/in-desktop',
  'ui/screenshots',
  'bench/main',
  'fuzz/main',
  'released/record',
];
const IN_EXTENSION_HOST = ['editor/host/index', 'bench/host/index'];

/**
 * The scripts find the project from their own place, so they stay where they are.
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

/** @returns {Promise<void>} */
export async function compileTests() {
  const { build } = await import('esbuild');
  /** @type {import('esbuild').BuildOptions} */
  const common = {
    absWorkingDir: projectRoot,
    bundle: true,
    platform: 'node',
    sourcemap: 'inline',
    logLevel: 'warning',
  };
  /** @type {import('esbuild').BuildOptions} */
  const asModules = { ...common, format: 'esm', packages: 'external', plugins: [scriptsInPlace] };
  /** @type {(names: string[]) => import('esbuild').BuildOptions} */
  const mirroring = (names) => ({
    entryPoints: names.map((name) => `test/${name}.ts`),
    outbase: 'test',
    outdir: 'out',
  });

  for (const suite of SUITES) {
    const resolveDir = path.join(projectRoot, 'test', suite);
    const contents = readdirSync(resolveDir, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => `import './${name.replaceAll(path.sep, '/')}';`)
      .sort()
      .join('\n');
    await build({ ...asModules, stdin: { contents, resolveDir }, outfile: `out/${suite}/all.mjs` });
  }
  await build({ ...asModules, ...mirroring(PROGRAMS), outExtension: { '.js': '.mjs' } });
  await build({ ...common, ...mirroring(IN_EXTENSION_HOST), format: 'cjs', external: ['vscode', 'mocha'] });
}
