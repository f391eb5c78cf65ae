import path from 'node:path';
import { cacheFolder, fail } from './project.mjs';
import { execaSync, findOnPath, run } from './run.mjs';

let packageListIsFresh = false;

/**
 * The other programs that tests and the benchmark run, and their Debian packages.
 * @type {Record<string, string>}
 */
const PEERS = {
  b3sum: 'b3sum',
  xxhsum: 'xxhash',
  rhash: 'rhash',
  rclone: 'rclone',
  openssl: 'openssl',
  hashdeep: 'hashdeep',
  cksfv: 'cksfv',
  minisign: 'minisign',
  'signify-openbsd': 'signify-openbsd',
  'ssh-keygen': 'openssh-client',
  'gpg-agent': 'gpg-agent',
  shasum: 'libdigest-sha-perl',
  php: 'php-cli',
  gpg: 'gnupg',
  '7z': 'p7zip-full',
  bsdtar: 'libarchive-tools',
  zip: 'zip',
  unzip: 'unzip',
  xz: 'xz-utils',
  bzip2: 'bzip2',
  zstd: 'zstd',
  strace: 'strace',
  'git-lfs': 'git-lfs',
  skopeo: 'skopeo',
  umoci: 'umoci',
};

/**
 * Without a peer its tests are skipped, except in CI on Linux.
 * @returns {void}
 */
export function installPeers() {
  if (process.platform === 'win32') return;
  /** @type {() => string[]} */
  const lacking = () =>
    Object.entries(PEERS).flatMap(([program, debianPackage]) => (findOnPath(program) ? [] : debianPackage));
  if (lacking().length > 0) installIfAllowed(lacking());
  if (lacking().length > 0)
    console.warn(`Some tests will be skipped. On Debian: sudo apt-get install ${lacking().join(' ')}`);
}

/**
 * The owners' tools for BagIt and for Python's RECORD, which go into the cache and onto the PATH.
 * @returns {void}
 */
export function installPythonPeers() {
  const folder = path.join(cacheFolder, 'python');
  process.env['PYTHONPATH'] = folder;
  process.env['PATH'] = path.join(folder, 'bin') + path.delimiter + (process.env['PATH'] ?? '');
  if (findOnPath('bagit.py') || process.platform === 'win32') return;
  /** @type {(...args: string[]) => boolean} */
  const pip = (...args) => !execaSync('python3', ['-m', 'pip', ...args], { reject: false }).failed;
  if (!pip('--version')) installIfAllowed(['python3-pip']);
  if (!pip('install', '--quiet', '--upgrade', '--target', folder, 'bagit==1.9.0', 'wheel==0.45.1'))
    console.warn('Some tests will be skipped: pip could not install bagit and wheel.');
}

/**
 * Installs Debian packages as root, or in CI through a `sudo` that needs no password. Otherwise it does nothing.
 * @param {string[]} debianPackages
 * @returns {void}
 */
export function installIfAllowed(debianPackages) {
  if (!findOnPath('apt-get')) return;
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && (!process.env['CI'] || execaSync('sudo', ['-n', 'true'], { reject: false }).failed)) return;
  /** @type {(...args: string[]) => void} */
  const aptGet = (...args) => {
    const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    if (isRoot) run('env', command);
    else run('sudo', ['-n', 'env', ...command]);
  };
  if (!packageListIsFresh) aptGet('update');
  packageListIsFresh = true;
  aptGet('install', '-y', '--no-install-recommends', ...debianPackages);
}

/**
 * Finds a program. If it is missing and cannot be installed, this names the package and stops.
 * @param {string[]} names What the program may be called.
 * @param {string} debianPackage
 * @returns {string} The program's path.
 */
export function requireProgram(names, debianPackage) {
  const find = () => names.map(findOnPath).find(Boolean);
  if (!find()) installIfAllowed([debianPackage]);
  return find() ?? fail(`${names.join(' or ')} is needed. On Debian: sudo apt-get install ${debianPackage}`);
}

/**
 * As `requireProgram`, for packages that hold no one program to look for.
 * @param {string[]} debianPackages
 * @returns {void}
 */
export function requirePackages(debianPackages) {
  const areInstalled = () => !execaSync('dpkg', ['--status', ...debianPackages], { reject: false }).failed;
  if (!areInstalled()) installIfAllowed(debianPackages);
  if (!areInstalled()) fail(`This needs Debian or Ubuntu, and: sudo apt-get install ${debianPackages.join(' ')}`);
}

/** @returns {string} */
export function requireBrowser() {
  return (
    process.env['HASHWRIGHT_BROWSER'] ?? requireProgram(['chromium', 'google-chrome', 'chromium-browser'], 'chromium')
  );
}

/** @returns {void} */
export function requireRust() {
  if (!findOnPath('cargo')) fail('Rust 1.89 or later is needed, and cargo is not on the PATH. Install it with rustup.');
  if (process.platform !== 'win32') requireProgram(['cc'], 'build-essential');
  if (process.platform === 'linux') requireProgram(['perl'], 'perl');
}
