// Whole commands, as a user would time them: Node's start and the printing count.
import { execaSync } from 'execa';
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatCount, formatSize } from '../../src/common/text';
import { CLI } from '../support/command-line';
import { folderWith, noise, sha256, writeFiles } from '../support/files';
import { inProject } from '../support/product';
import { tool } from '../support/programs';
import { evict, files, root } from './data';
import { withPeakMemory } from './memory';
import { header, race, ROUNDS, versus } from './measure';

const NODE = `'${process.execPath}'`;
const OURS = `${NODE} '${CLI}'`;

/** Each command writes to a file of its own. The last of what they wrote is returned, with their exit statuses. */
async function compare(
  work: string,
  folder: string,
  ours: string,
  peers: Record<string, string>,
  target: number,
  beforeEach?,
) {
  const commands = [ours, ...Object.values(peers)];
  const outputs = commands.map((_, index) => path.join(root, `output-${index}`));
  const statuses = [];
  const contenders = commands.map((command, index) => () => {
    statuses[index] = execaSync('sh', ['-c', `${command} > '${outputs[index]}'`], {
      cwd: folder,
      stdio: 'ignore',
      reject: false,
    }).exitCode;
  });
  // The first round fills the page cache.
  for (const contender of contenders) contender();
  versus(work, Object.keys(peers), await race(contenders, ROUNDS, beforeEach), target);
  return { statuses, outputs: outputs.map((file) => readFileSync(file, 'utf8')) };
}

async function check(work: string, folder: string, list: string, target: number) {
  const peers = { 'rhash -c': `rhash -c '${list}'` };
  const { statuses } = await compare(`check ${work}`, folder, `${OURS} check --base . '${list}'`, peers, target);
  assert.deepEqual(statuses, [0, 0]);
}

async function smallFiles() {
  const names = files('small');
  const rhash = { 'rhash -c': 'rhash -c SHA256SUMS' };
  const lines = readFileSync(path.join(root, 'SHA256SUMS'), 'utf8').split('\n');
  writeFileSync(path.join(root, 'stray.sha256'), lines.toSpliced(25_000, 0, 'Made by the nightly job').join('\n'));
  writeFileSync(path.join(root, 'one.sha256'), `${lines[0]}\n`);
  const api = `require("${inProject('dist/api.js')}").verifyChecksumFile("SHA256SUMS").then((r) => console.log(r.summary))`;
  const allOk = /^(?:small\/\d+: OK\n){50000}$/;
  for (const [work, command, target, expected, beforeEach] of [
    ['check 50,000 small files', `${OURS} check SHA256SUMS`, 2, allOk],
    ['the same with `--base`', `${OURS} check --base . SHA256SUMS`, 2, allOk],
    ['the same with `--json`', `${OURS} check --json SHA256SUMS`, 1.5, /^\{"verdict":"ok","summary":"50,000 of/],
    ['the same through the API', `${NODE} -e '${api}'`, 1.5, /^50,000 of 50,000 files match\n$/],
    ['the same with one stray line', `${OURS} check stray.sha256`, 1.5, allOk],
    ['the same from a cold cache', `${OURS} check SHA256SUMS`, 4, allOk, () => evict(names)],
  ]) {
    const { outputs, statuses } = await compare(work, root, command, rhash, target, beforeEach);
    assert.ok(expected.test(outputs[0]) && statuses[1] === 0, work);
  }
  const xargs = { 'xargs -P32 rhash': 'find small -type f | xargs -P32 -n1600 rhash --sha256' };
  await compare('the same, against 32 processes', root, `${OURS} check SHA256SUMS`, xargs, 1, () => evict(names));
  const { outputs } = await compare(
    'check one small file',
    root,
    `${OURS} check one.sha256`,
    { 'node -e 0': `${NODE} -e 0` },
    0.6,
  );
  assert.match(outputs[0], /: OK\n$/);
}

/** The same files under one checksum file at the top, and under one in each subfolder. */
export async function folders() {
  header('work', 'ours', 'against', 'ratio', 'target');
  for (const [count, files, size] of [
    [50, 50_000, 4096],
    [500, 50_000, 4096],
    [5000, 50_000, 4096],
    [500, 5000, 1 << 20],
  ]) {
    const content = noise(size);
    const hash = sha256(content);
    const lineFor = (name: string) => `${hash}  ${name}\n`;
    const names = Array.from({ length: files / count }, (_, index) => `${index}.dat`);
    const subfolders = Array.from({ length: count }, (_, index) => `set/${index}/`);
    const list = names.map(lineFor).join('');
    const folder = folderWith({ one: subfolders.flatMap((own) => names.map((name) => lineFor(own + name))).join('') });
    for (const own of subfolders)
      writeFiles(path.join(folder, own), {
        ...Object.fromEntries(names.map((name) => [name, content])),
        SHA256SUMS: list,
      });
    tool(folder, 'sync');
    const work = `check a folder of ${formatCount(files)} files of ${formatSize(size)}, in ${formatCount(count)} checksum files`;
    const { statuses } = await compare(
      work,
      folder,
      `${OURS} check set`,
      { 'ours, on one': `${OURS} check one` },
      0.67,
    );
    assert.deepEqual(statuses, [0, 0]);
    rmSync(folder, { recursive: true });
  }
}

async function lineEndings() {
  files('converted');
  const work = '10,000 files that differ in line endings, each with its note';
  const peers = { 'rhash -c': 'rhash -c converted.sha256' };
  const { outputs, statuses } = await compare(work, root, `${OURS} check converted.sha256`, peers, 0.3);
  assert.deepEqual(
    [outputs[0].match(/FAILED \(Only the line endings are different/g).length, ...statuses],
    [10_000, 1, 1],
  );
}

async function realFolder(name: string, folder: string, checkTarget: number, hashTarget: number) {
  const list = path.join(root, 'real.sha256');
  const find = 'find . -type f -print0';
  tool(folder, 'sh', '-c', `${find} | sort -z | xargs -0 sha256sum > '${list}'`);
  const sizes = tool(folder, 'find', '.', '-type', 'f', '-printf', '%s\n').trim().split('\n').map(Number);
  const size = formatSize(sizes.reduce((sum, size) => sum + size));
  await check(`${name} (${formatCount(sizes.length)} files, ${size})`, folder, list, checkTarget);

  const peers = {
    'rhash -r': 'rhash --sha256 -r .',
    'xargs -P2 openssl': `${find} | xargs -0 -P2 openssl dgst -sha256`,
  };
  const { outputs } = await compare('hash that folder', folder, `${OURS} hash .`, peers, hashTarget);
  const expected = readFileSync(list, 'utf8').replaceAll('  ./', '  ').trim().split('\n');
  const ours = new Set(outputs[0].split('\n'));
  assert.ok(expected.every((line) => ours.has(line)));
  for (const output of outputs.slice(1)) {
    const digests = new Set(output.match(/[0-9a-f]{64}/g));
    // The two processes' lines break into each other now and then.
    assert.ok(expected.filter((line) => digests.has(/[0-9a-f]{64}/.exec(line)[0])).length > 0.9 * expected.length);
  }
}

async function agreeing(work: string, ours: string, peers: Record<string, string>, target: number) {
  const { outputs } = await compare(work, root, ours, peers, target);
  assert.equal(new Set(outputs.map((output) => /[0-9a-f]{64}/.exec(output)[0])).size, 1);
}

async function missingFiles() {
  const line = (index: number) => `${sha256(String(index))}  data/${index % 100}/gone-${index}.txt\n`;
  writeFileSync(path.join(root, 'gone.sha256'), Array.from({ length: 1e6 }, (_, index) => line(index)).join(''));
  // With `--status` alone, ours stops at the first missing file.
  for (const [work, flags, target] of [
    ['a list of 1,000,000 missing files, `--status`', '--status', 1.5],
    ['the same, with `--ignore-missing`', '--status --ignore-missing', 1],
  ]) {
    const { peak } = withPeakMemory(root, ['check', ...flags.split(' '), 'gone.sha256']);
    const peers = { 'sha256sum -c': `sha256sum -c ${flags} gone.sha256` };
    const { statuses } = await compare(
      `${work}: ${Math.round(peak / 1e6)} MB`,
      root,
      `${OURS} check ${flags} gone.sha256`,
      peers,
      target,
    );
    assert.deepEqual(statuses, [1, 1]);
  }
}

export async function commands() {
  header('work', 'ours', 'fastest peer', 'ratio', 'target');
  await smallFiles();
  await lineEndings();
  const sysroot = tool(root, 'rustc', '--print', 'sysroot').trim();
  // Under rustup, all that are installed. A system's Rust has the whole of /usr for its root.
  const toolchains =
    path.basename(path.dirname(sysroot)) === 'toolchains' ? path.dirname(sysroot) : `${sysroot}/lib/rustlib`;
  await realFolder('Rust toolchains', toolchains, 2, 1.5);
  await realFolder("code-server's `node_modules`", process.env.HASHWRIGHT_EDITOR_MODULES, 1.7, 1.15);

  files('quarter');
  await agreeing(
    '256 MiB through a pipe',
    `cat quarter | ${OURS} hash`,
    { openssl: 'cat quarter | openssl dgst -sha256' },
    0.9,
  );
  await agreeing('256 MiB as `< file`', `${OURS} hash < quarter`, { openssl: 'openssl dgst -sha256 < quarter' }, 0.9);
  const inNode = (hash: string) => `${NODE} -e 'const bytes = Buffer.alloc(256 << 20, 7); ${hash}'`;
  await agreeing(
    '`hashBytes` of 256 MiB',
    inNode(`require("${inProject('dist/api.js')}").hashBytes(bytes, ["sha256"]).then(console.log)`),
    { "Node's `crypto`": inNode('console.log(require("crypto").createHash("sha256").update(bytes).digest("hex"))') },
    0.8,
  );
  await missingFiles();
}
