import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { engine, inProject } from '../support/product';
import { tool } from '../support/programs';
import { files, GIB, paths, root } from './data';
import { header, ms, race, row, versus } from './measure';

const CORES = availableParallelism();
const FOUR = ['md5', 'sha1', 'sha256', 'sha512'];
const programOf = (peer: string) => peer.replace(/ (?!--no-mmap).*/, '');
const rclone = (id: string) => `rclone --config= hashsum ${id}`;

/** The work, its files, our algorithms, the peers, and the target. */
const TARGETS: [string, Parameters<typeof files>[0], string[], string[], number][] = [
  ['1 GiB, SHA-256', 'big', ['sha256'], ['rhash --sha256', 'openssl dgst -sha256'], 1.3],
  ['1 GiB, SHA-512', 'big', ['sha512'], ['rhash --sha512', 'openssl dgst -sha512'], 1],
  ['1 GiB, MD5+SHA-1+SHA-256+SHA-512', 'big', FOUR, ['rhash --md5 --sha1 --sha256 --sha512'], 1.7],
  ['1 GiB, BLAKE3', 'big', ['blake3'], ['b3sum', 'b3sum --no-mmap'], 1.3],
  ['the same, written in 4 MiB pieces', 'bigInHugePieces', ['blake3'], ['b3sum', 'b3sum --no-mmap'], 1],
  ['1 GiB, XXH128', 'big', ['xxh128'], ['xxhsum -q -H2'], 1.7],
  ['1 GiB, Dropbox hash', 'big', ['dropbox'], [rclone('dropbox')], 12],
  [
    '100 files of 3 MB, SHA-256',
    'hundred',
    ['sha256'],
    ['openssl dgst -sha256', rclone('sha256'), 'rhash --sha256'],
    3.5,
  ],
  ['100 files of 3 MB, MD5', 'hundred', ['md5'], ['openssl dgst -md5', rclone('md5'), 'rhash --md5'], 5],
  ['100 files of 3 MB, BLAKE3', 'hundred', ['blake3'], ['b3sum'], 2],
];

/** Contenders that fail unless the peers print every digest that we do. */
function contenders(set: Parameters<typeof files>[0], ids: string[], peers: string[]) {
  const names = files(set);
  const absolute = paths(set);
  let digests: string[];
  const ours = async () =>
    (digests = (await engine.hashFiles(absolute, ids)).flatMap((file) =>
      ids.map((id) => file.digests[id].toLowerCase()),
    ));
  const theirs = peers.map((peer) => () => {
    const [program, ...args] = peer.startsWith('xargs')
      ? ['sh', '-c', `ls ${set}/* | ${peer}`]
      : [...peer.split(' '), ...(peer.startsWith('rclone') ? [set] : names)];
    const output = tool(root, program, ...args).toLowerCase();
    assert.ok(
      digests.every((digest) => output.includes(digest)),
      `${peer} disagrees`,
    );
  });
  return [ours, ...theirs];
}

function limits(...args: string[]) {
  const output = tool(inProject('sidecar'), 'cargo', 'run', '--quiet', '--release', '--example', 'limits', ...args);
  return output
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
    .map(([name, value]) => [name, Number(value)] as const);
}

// One sample may fall in a slow spell of the machine, so the best of all counts.
const bestRates = new Map<string, number>();
function sampleRates() {
  for (const [name, rate] of limits()) bestRates.set(name, Math.max(rate, bestRates.get(name) ?? 0));
}

/** In ms: the longer of hashing with all input in cache, and reading with no hashing. */
function machineLimit(set: string, ids: string[], bytes: number) {
  for (let sample = 0; sample < 5; sample++) sampleRates();
  const rate = (id: string) =>
    Math.max(
      ...[...bestRates].filter(([name]) => name === id || name.match(`^${id} .*-schedule`)).map(([, rate]) => rate),
    );
  const inLanes = (id: string) =>
    Math.max(...[...bestRates].filter(([name]) => name.split(' ')[0] === id).map(([, rate]) => rate));
  const isParallel = !set.startsWith('big') || ['blake3', 'dropbox'].includes(ids[0]);
  const seconds = ids.map((id) => bytes / (isParallel ? inLanes(id.replace('dropbox', 'sha256')) : rate(id)));
  const hashing = Math.max(isParallel ? 0 : Math.max(...seconds), seconds.reduce((sum, time) => sum + time) / CORES);
  return 1000 * Math.max(hashing, set === 'bigInHugePieces' ? 0 : limits(path.join(root, set))[0][1]);
}

export async function targets() {
  sampleRates();
  header('work', 'ours', 'fastest peer', 'ratio', 'target', "share of the machine's limit");
  const share = (limit: number, [ours]: number[]) => `${Math.round((100 * limit) / ours)}%`;
  for (const [work, set, ids, peers, target] of TARGETS) {
    const times = await race(contenders(set, ids, peers));
    versus(
      work,
      peers.map(programOf),
      times,
      target,
      share(machineLimit(set, ids, set === 'hundred' ? 3e8 : GIB), times),
    );
  }
  const five = [...FOUR, 'blake3'];
  const mixed = [...paths('large'), ...paths('slight')];
  const large = paths('large');
  const digests = async (files: string[]) =>
    (await engine.hashFiles(files, five)).slice(0, 16).map((file) => file.digests.md5);
  const expected = tool(root, 'md5sum', ...large).match(/^\w+/gm);
  const times = await race([mixed, large].map((files) => async () => assert.deepEqual(await digests(files), expected)));
  versus('16 files of 32 MiB and 32 of 40 KB, five algorithms', ['ours, without the small ones'], times, 0.9, '');
}

export async function algorithms() {
  const rhash = (name: string) => `rhash --${name}`;
  const openssl = (name: string) => `openssl dgst -${name}`;
  const both = (id: string) => [id, [rhash(id), openssl(id)]] as const;
  const PEERS = Object.fromEntries([
    ...['sha224', 'sha384', 'sha512', 'sha3-224', 'sha3-256', 'sha3-384', 'sha3-512', 'ripemd160'].map(both),
    ...['md5', 'sha1'].map((id) => [id, [rhash(id), openssl(id), rclone(id)]]),
    ...['md4', 'ed2k', 'aich', 'crc32c'].map((id) => [id, [`${rhash(id)} --simple`]]),
    ...['sha512-224', 'sha512-256'].map((id) => [id, [openssl(id)]]),
    ...['hidrive', 'mailru', 'quickxor'].map((id) => [id, [rclone(id)]]),
    ['crc32', [`${rhash('crc32')} --simple`, rclone('crc32')]],
    ['whirlpool', [rhash('whirlpool'), `${openssl('whirlpool')} -provider legacy`]],
    ['blake2b', [rhash('blake2b'), openssl('blake2b512')]],
    ['blake2s', [rhash('blake2s'), openssl('blake2s256')]],
    ['tiger', [rhash('tth')]],
  ]);
  header('1 GiB', 'ours', 'fastest peer', 'ratio', 'target');
  for (const id of Object.keys(PEERS)
    .filter((id) => id.match(process.env.HASHWRIGHT_BENCH_ALGORITHMS ?? ''))
    .sort()) {
    const [ours, ...theirs] = contenders('big', [id], PEERS[id]);
    const first = await race([ours, ...theirs], 1);
    // One round settles a clear lead. A close one is run again against the fastest peer.
    const fastest = first.indexOf(Math.min(...first.slice(1)), 1) - 1;
    const target = id.startsWith('blake2') ? 1 : 0.95;
    if (first[fastest + 1] / first[0] > 1.15) versus(id, PEERS[id].map(programOf), first, target);
    else versus(id, [programOf(PEERS[id][fastest])], await race([ours, theirs[fastest]], 3), target);
  }
}

export async function context() {
  header('work', 'ours', 'compared with', 'its time', 'ratio');
  const report = (work: string, other: string, [ours, theirs]: number[]) =>
    row(work, ms(ours), other, ms(theirs), `${(theirs / ours).toFixed(2)}x`);
  for (const [id, peer] of [
    ['sha256', 'openssl dgst -sha256'],
    ['md5', 'openssl dgst -md5'],
    ['blake3', 'b3sum --no-mmap'],
  ]) {
    // Without stdbuf the two processes' lines break into each other.
    report(
      `100 files of 3 MB, ${id}`,
      `\`xargs -P2 ${peer}\``,
      await race(contenders('hundred', [id], [`xargs -P2 -n50 stdbuf -oL ${peer}`])),
    );
  }
  for (const [work, set, ids] of [
    ['1 GiB, sha256', 'big', ['sha256']],
    ['1 GiB, four hashes', 'big', FOUR],
    ['100 files of 3 MB, sha256', 'hundred', ['sha256']],
  ] as const) {
    const inNode = async () => {
      for (const file of paths(set)) {
        const hashes = ids.map((id) => createHash(id));
        for await (const chunk of createReadStream(file)) for (const hash of hashes) hash.update(chunk);
        for (const hash of hashes) hash.digest();
      }
    };
    report(work, "Node's `crypto` stream", await race([contenders(set, [...ids], [])[0], inNode], 3));
  }
  for (const [work, set, id, peer] of [
    ['1 GiB', 'big', 'sha256', 'openssl dgst -sha256'],
    ['1 GiB', 'big', 'blake3', 'b3sum'],
    ['100 files of 3 MB', 'hundred', 'sha256', 'openssl dgst -sha256'],
  ] as const) {
    const emptyCache = () => files(set).forEach((name) => tool(root, 'dd', `if=${name}`, 'iflag=nocache', 'count=0'));
    report(`${work}, ${id}, cold cache`, `\`${peer}\``, await race(contenders(set, [id], [peer]), 3, emptyCache));
  }
}
