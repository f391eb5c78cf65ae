// Files for the tests that use the editor.
import { readFileSync } from 'node:fs';
import { digest, line, noise, sha256, type Files } from './files';
import { inProject } from './product';

export const PICTURE = readFileSync(inProject('media/icon.png'));
export const FEW = { 'few/1': '1', 'few/deep/2': '2' };
/** Beside `a.txt` with `abc` and `b.txt` with `b`, one entry matches, one differs and one is missing. */
export const MIXED_LIST = line('abc', 'a.txt') + line('not b', 'b.txt') + line('', 'gone.txt');

/** From `many/f0000` to `many/f2999`. Each is as long as its number, but for the last, which is empty. */
export function manyFiles(): Files {
  const entries = Array.from({ length: 3000 }, (_, index) => [
    `many/f${String(index).padStart(4, '0')}`,
    'x'.repeat(index % 2999),
  ]);
  return Object.fromEntries(entries);
}

const SYSTEMS = ['darwin', 'freebsd', 'linux', 'netbsd', 'windows'];
const CHIPS = ['386', 'amd64', 'arm', 'arm64', 'riscv64', 's390x'];
const TOOLS = ['agent', 'backup', 'cli', 'gateway', 'index', 'proxy', 'relay', 'server', 'sync', 'worker'];
const RELEASE = TOOLS.flatMap((tool) =>
  SYSTEMS.flatMap((system) => CHIPS.map((chip) => `orbit-${tool}_2.4.1_${system}_${chip}.tar.gz`)),
);

export const PRESENT = 'orbit-server_2.4.1_linux_amd64.tar.gz';
export const PRESENT_LINE = RELEASE.indexOf(PRESENT) + 1;
export const DECAYED = 'readings/station-17.csv';

/** Three folders as people have them: a download, a release of which one file is here, and a data set with a bad file. */
export function sceneFiles(): Files {
  const installer = noise(3 << 20, 5);
  const readings = Array.from(
    { length: 40 },
    (_, index) => `readings/station-${String(index + 1).padStart(2, '0')}.csv`,
  );
  return {
    'installer/setup (1).exe': installer,
    'installer/setup.msi': installer.subarray(0, 2 << 20),
    'installer/SHA256SUMS': `${sha256(installer)}  setup.exe\n${sha256(noise(99))}  setup.msi\n`,
    [`release/${PRESENT}`]: PRESENT,
    'release/SHA512SUMS': RELEASE.map((name) => `${digest('sha512', name)}  ${name}\n`).join(''),
    ...Object.fromEntries(readings.map((name) => [`survey/${name}`, name === DECAYED ? 'decayed' : name])),
    'survey/survey.sha256': `# Made on the field laptop\n${readings.map((name) => `${sha256(name)}  ${name}\n`).join('')}`,
    'update-checksums': '#!/bin/sh\nsha256sum ./* > SHA256SUMS\n',
  };
}
