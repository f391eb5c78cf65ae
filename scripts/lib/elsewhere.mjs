// Runs Mocha where most users are: on Windows' Node, and on a file system like a USB stick's.
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fail, projectRoot } from './project.mjs';
import { execa, execaSync, run } from './run.mjs';
import { requirePackages } from './system.mjs';
import { installWindowsNode, windowsPath, wineEnvironment } from './wine.mjs';

/**
 * @param {string[]} args For Node, with paths relative to the project.
 * @param {string} sidecar Built for Windows.
 * @returns {Promise<void>}
 */
export async function runOnWindowsNode(args, sidecar) {
  const folder = path.join(projectRoot, 'out/windows');
  rmSync(folder, { recursive: true, force: true });
  cpSync(path.join(projectRoot, 'dist'), path.join(folder, 'dist'), { recursive: true });
  cpSync(sidecar, path.join(folder, 'dist/bin/hashwright-sidecar.exe'));
  const conformance = process.env['HASHWRIGHT_CONFORMANCE'];
  const env = {
    ...wineEnvironment(),
    HASHWRIGHT_DIST: windowsPath(path.join(folder, 'dist')),
    HASHWRIGHT_IN_WINE: '1',
    ...(conformance && { HASHWRIGHT_CONFORMANCE: windowsPath(conformance) }),
  };
  // Under Wine, Node cannot write to a Unix pipe or terminal.
  const log = path.join(folder, 'log');
  const file = /** @type {3} */ (openSync(log, 'a'));
  let shown = 0;
  const show = () => {
    const bytes = readFileSync(log);
    process.stdout.write(bytes.subarray(shown));
    shown = bytes.length;
  };
  const timer = setInterval(show, 1000);
  const { failed } = await execa('wine', [installWindowsNode(), ...args], {
    cwd: projectRoot,
    env,
    stdio: ['ignore', file, file],
    reject: false,
  });
  clearInterval(timer);
  closeSync(file);
  show();
  if (failed) fail("The tests failed on Windows' Node.");
}

/**
 * Keeps the temporary files on exFAT: names in either case, coarse times, no links.
 * @param {string[]} args For Node.
 * @returns {string | undefined} Why it could not be run.
 */
export function runOnExfat(args) {
  if (process.getuid?.() !== 0) return 'mounting needs root';
  if (!existsSync('/dev/fuse')) return 'this system has no FUSE';
  requirePackages(['exfatprogs', 'exfat-fuse', 'mount']);
  const folder = mkdtempSync(path.join(tmpdir(), 'hashwright-exfat-'));
  const image = path.join(folder, 'image');
  const volume = path.join(folder, 'volume');
  /** @type {(() => void)[]} */
  const undo = [() => rmSync(folder, { recursive: true })];
  // A failure ends the script.
  process.once('exit', () => undo.toReversed().forEach((step) => step()));
  writeFileSync(image, '');
  truncateSync(image, 8 * 2 ** 30);
  mkdirSync(volume);
  run('mkfs.exfat', ['--cluster-size=4K', image], { stdio: 'ignore' });
  const loop = execaSync('losetup', ['--find', '--show', image], { reject: false });
  if (loop.failed) return `there is no loop device: ${loop.stderr}`;
  undo.push(() => execaSync('losetup', ['--detach', loop.stdout]));
  const mounting = execaSync('mount.exfat-fuse', [loop.stdout, volume], { reject: false });
  if (mounting.failed) return `it could not be mounted: ${mounting.stderr}`;
  undo.push(() => execaSync('umount', ['--lazy', volume]));
  run(process.execPath, args, { env: { TMPDIR: volume } });
  return undefined;
}
