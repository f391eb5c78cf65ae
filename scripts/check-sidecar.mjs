// node scripts/check-sidecar.mjs TARGET BINARY: holds a sidecar that was built elsewhere to the vectors.
import { fail } from './lib/project.mjs';
import { checkVectors, runnerFor } from './lib/vectors.mjs';

const [target = '', binary = fail('Name the target and the binary.')] = process.argv.slice(2);
const runner = runnerFor(target) ?? fail(`This machine cannot run a program for ${target}.`);
console.log(`${await checkVectors(binary, runner)} vectors match.`);
