// Starts other programs. Importing it installs the project's packages, if that has not been done.
import path from 'node:path';
import { fail, projectRoot } from './project.mjs';
import { installDependencies } from './setup.mjs';

installDependencies();
export const { execa, execaSync } = await import('execa');
const { default: which } = await import('which');

/**
 * Runs a command on this terminal, and ends the script if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('execa').SyncOptions} [options]
 * @returns {string} What it printed, if that was piped.
 */
export function run(command, args, options = {}) {
  const result = execaSync(command, args, { cwd: projectRoot, stdio: 'inherit', reject: false, ...options });
  if (result.failed) fail(shortened(result.shortMessage ?? `Failed: ${result.command}`));
  return typeof result.stdout === 'string' ? result.stdout : '';
}

/**
 * Runs a script of the project or of one of its packages with this Node.
 * @param {string} script
 * @param {string[]} [args]
 * @param {Record<string, string>} [env]
 * @returns {void}
 */
export function runNode(script, args = [], env = {}) {
  run(process.execPath, [path.join(projectRoot, script), ...args], { env });
}

/**
 * Runs a command for what it prints.
 * @param {string} command
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {string}
 */
export function outputOf(command, args, cwd = projectRoot) {
  return run(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
}

/**
 * @param {string} name
 * @returns {string | undefined}
 */
export function findOnPath(name) {
  return which.sync(name, { nothrow: true }) ?? undefined;
}

/**
 * @param {string} message Its first line may hold a command with a hundred operands.
 * @returns {string}
 */
function shortened(message) {
  return message.replace(/^(.{200}).+/, '$1…');
}
