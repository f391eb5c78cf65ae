// Format, lint and type checks.
import { sidecarFolder } from './lib/build.mjs';
import { run, runNode } from './lib/run.mjs';
import { requireRust } from './lib/system.mjs';

requireRust();
runNode('node_modules/prettier/bin/prettier.cjs', ['--check', '.']);
runNode('node_modules/typescript/bin/tsc');
runNode('node_modules/eslint/bin/eslint.js', ['--max-warnings=0', '.']);
runNode('node_modules/dependency-cruiser/bin/dependency-cruise.mjs', [
  '--config=scripts/lib/imports.cjs',
  'src',
  'test',
  'scripts',
]);
run('cargo', ['fmt', '--all', '--check'], { cwd: sidecarFolder });
run('cargo', ['clippy', '--all-targets', '--locked', '--', '--deny', 'warnings'], { cwd: sidecarFolder });
