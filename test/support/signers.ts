// Keys and signatures, made by the tools that publishers use. GnuPG's clock is fixed.
import { execaSync } from 'execa';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { requires } from './abilities';
import { cli } from './command-line';
import { folderWith, writeFiles, type Files } from './files';
import { HANG_LIMIT, needs, tool } from './programs';

export const SIGNED_ON = '2021-06-01';
const MADE_ON = '2020-01-01';

type Content = string | Uint8Array;

export interface Publisher {
  readonly key: Buffer;
  readonly fingerprint: string;
  /** `name` is what the file is called while it is signed. */
  sign(content: Content, name?: string, ...flags: string[]): Buffer;
}

/** They keep secret keys and sockets, which not every volume can hold. */
export function needsSigningTools(test: Mocha.Context) {
  requires(test, 'permissions');
  needs(test, 'gpg', 'minisign', 'signify-openbsd', 'ssh-keygen');
}

const gpgHomes: string[] = [];
process.prependOnceListener('exit', () => {
  for (const home of gpgHomes) execaSync('gpgconf', ['--homedir', home, '--kill', 'all'], { reject: false });
});

export function gpgPublisher(name = 'Orbit Releases <releases@example.org>', algorithm = 'ed25519', expiry = 'never') {
  const home = folderWith();
  gpgHomes.push(home);
  const gpg = (date: string, args: string[], input: Content = '') =>
    Buffer.from(
      execaSync(
        'gpg',
        [
          '--homedir',
          home,
          '--no-tty',
          '--yes',
          '--pinentry-mode=loopback',
          '--passphrase=',
          `--faked-system-time=${Date.parse(date) / 1000}!`,
          ...args,
        ],
        { input, encoding: 'buffer', stripFinalNewline: false, ...HANG_LIMIT },
      ).stdout,
    );
  gpg(MADE_ON, ['--batch', '--quick-generate-key', name, algorithm, 'sign', expiry]);
  const fingerprints = () =>
    Array.from(String(gpg(MADE_ON, ['--with-colons', '--list-keys'])).matchAll(/^fpr:+(\w+)/gm), ([, print]) => print);
  const [fingerprint] = fingerprints();
  const exported = (date = SIGNED_ON) => gpg(date, ['--armor', '--export']);
  return {
    gpg,
    fingerprint,
    fingerprints,
    exported,
    key: exported(),
    sign: (content: Content, _name?: string, ...flags: string[]) =>
      gpg(SIGNED_ON, [...flags, '--detach-sign'], content),
    clearSign: (text: string, ...flags: string[]) => String(gpg(SIGNED_ON, [...flags, '--clear-sign'], text)),
    /** By GnuPG's menu: 1 is a stolen key, and 3 a retired one. */
    revocation: (date: string, reason: 1 | 3) =>
      gpg(date, ['--command-fd=0', '--armor', '--gen-revoke', fingerprint], `y\n${reason}\n\ny\n`),
  };
}

function byFiles(
  make: string[],
  sign: (name: string, flags: string[]) => string[],
  printOf: (home: string) => string,
): Publisher {
  const home = folderWith();
  tool(home, make[0], ...make.slice(1));
  return {
    key: readFileSync(path.join(home, 'k.pub')),
    fingerprint: printOf(home),
    sign(content, name = 'SHA256SUMS', ...flags) {
      const folder = folderWith({ [name]: content });
      const [program, ...args] = sign(path.join(folder, name), flags);
      tool(home, program, ...args);
      return readFileSync(path.join(folder, `${name}.sig`));
    },
  };
}

const secondLine = (home: string) => readFileSync(path.join(home, 'k.pub'), 'utf8').split('\n')[1];

export const minisignPublisher = () =>
  byFiles(
    ['minisign', '-G', '-W', '-p', 'k.pub', '-s', 'k.sec'],
    (file, flags) => ['minisign', '-S', '-s', 'k.sec', ...flags, '-m', file, '-x', `${file}.sig`],
    secondLine,
  );

export const signifyPublisher = () =>
  byFiles(
    ['signify-openbsd', '-G', '-n', '-p', 'k.pub', '-s', 'k.sec'],
    (file, flags) => ['signify-openbsd', '-S', '-s', 'k.sec', ...flags, '-m', file],
    secondLine,
  );

export const sshPublisher = (type = 'ed25519') =>
  byFiles(
    ['ssh-keygen', '-q', '-t', type, '-N', '', '-C', 'releases@example.org', '-f', 'k'],
    (file, flags) => [
      'ssh-keygen',
      '-q',
      '-Y',
      'sign',
      '-f',
      'k',
      ...(flags.length > 0 ? flags : ['-n', 'file']),
      file,
    ],
    (home) => tool(home, 'ssh-keygen', '-l', '-f', 'k.pub').split(' ')[1],
  );

/** `check --json` among these files. Each of `keys` is named with `--key`, and lies elsewhere. */
export async function checkSigned(files: Files, args: string[], ...keys: Content[]) {
  const named = keys.flatMap((key) => ['--key', path.join(folderWith({ key }), 'key')]);
  const { status, stdout, stderr } = await cli(writeFiles(folderWith(), files), ['check', '--json', ...named, ...args]);
  const json = stdout === '' ? {} : JSON.parse(stdout);
  const signers = json.signature?.signers ?? [];
  const said = [stderr, json.signature?.notes, signers.map(({ notes }) => notes)].flat(3).join('\n');
  return { ...json, exit: status, said, signers, outcome: `${json.signature?.status} ${json.verdict} ${status}` };
}
