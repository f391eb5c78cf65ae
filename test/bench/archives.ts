// Unpacking and hashing a Rust toolchain, against the usual tools. Each is a whole command.
import { execaSync } from 'execa';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { SidecarEngine } from '../../src/engine/sidecar/sidecar-engine';
import { CLI } from '../support/command-line';
import { folderWith } from '../support/files';
import { SIDECAR } from '../support/product';
import { tool } from '../support/programs';
import { header, race, row, versus } from './measure';

const ROUNDS = 3;
const OURS = `'${process.execPath}' '${CLI}'`;

export async function archives() {
  const folder = folderWith();
  const shell = (command: string) => execaSync('sh', ['-c', command], { cwd: folder, maxBuffer: 1 << 28 }).stdout;
  const running = (command: string) => () => shell(command);
  const toolchain = tool('.', 'rustc', '--print', 'sysroot').trim();
  const host = /^host: (\S+)/m.exec(tool('.', 'rustc', '-vV'))?.[1];
  shell(`mkdir rust && cd '${toolchain}' && cp -a --parents bin lib/lib* lib/rustlib/${host} '${folder}/rust'`);
  shell('tar cf rust.tar rust && zip -qry rust.zip rust');
  console.log(`${shell('find rust -type f | wc -l')} files, ${shell('du -m rust.tar | cut -f1')} MiB`);
  const expected = shell('sha256sum rust.tar').slice(0, 64);

  header('work', 'ours', 'against', 'ratio', 'target');
  for (const [program, level, extension, target] of [
    ['gzip', '-6', 'gz', 2],
    ['xz', '-1', 'xz', 0.9],
    ['zstd', '-3', 'zst', 0.9],
  ] as const) {
    // Under this name it is one compressed file, and not an archive.
    shell(`(printf x; cat rust.tar) | ${program} ${level} >content.${extension}`);
    const ours = `${OURS} hash --unpack content.${extension}`;
    const theirs = `${program} -dc content.${extension} | openssl dgst -sha256 -r`;
    assert.equal(shell(ours).slice(0, 64), shell(theirs).slice(0, 64));
    const times = await race([running(ours), running(theirs)], ROUNDS);
    versus(`SHA-256 of the content, ${program} ${level}`, [`\`${program} -dc\` into openssl`], times, target);
  }

  const members = `${OURS} hash --unpack rust.zip`;
  assert.equal(shell(`${members} | sha256sum -c --quiet && echo same`), 'same');
  const testers = ['unzip -tq rust.zip', '7z t -scrcSHA256 rust.zip'];
  versus(
    'every member of a zip',
    ['`unzip -tq`', '`7z t`'],
    await race([members, ...testers].map(running), ROUNDS),
    1.5,
  );

  shell('gzip rust.tar');
  shell(`${OURS} verify rust.tar.gz ${expected}`);
  const comparers = [`${OURS} compare rust.tar.gz rust`, 'tar -dzf rust.tar.gz'];
  versus('a tar.gz against its folder', ['`tar -dzf`'], await race(comparers.map(running), ROUNDS), 1.5);

  console.log();
  header("one member's size", "the sidecar's peak memory");
  for (const size of ['64M', '4G']) {
    shell(`truncate -s ${size} zeros && tar cf - zeros | zstd -qf -o zeros.tar.zst && rm zeros`);
    const engine = new SidecarEngine({ binary: SIDECAR });
    await (await engine.archives()).scan(path.join(folder, 'zeros.tar.zst'), ['sha256']);
    const peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${engine.pid}/status`, 'utf8'))?.[1]);
    row(`${size.replace(/\D/, ' $&')}iB`, `${Math.round(peak / 1024)} MiB`);
    engine.dispose();
  }
}
