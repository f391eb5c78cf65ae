// Generated scenes: a kind of target, a signature, some damage, neighbouring files and flags.
import fc from 'fast-check';
import { rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { backdate, digest, folderWith, line, md5, sha256, writeFiles, type Files } from './files';
import type { Publisher } from './signers';
import { gitBlobId, huggingFaceDownload } from './stores';

export const scenes = fc.record({
  kind: fc.constantFrom('gnu', 'gnu', 'bsd', 'bag', 'page'),
  signature: fc.constantFrom('none', 'none', 'good', 'good', 'bad'),
  damage: fc.constantFrom(
    'none',
    'none',
    'changed',
    'changed',
    'missing',
    'renamed',
    'renamed and changed',
    'unpacked',
  ),
  neighbour: fc.constantFrom('none', 'none', 'agreeable checksum file', 'unlisted file', 'title'),
  ignoreMissing: fc.boolean(),
  usesKey: fc.boolean(),
  /** The files are checked in a copy of the folder, with `--base`, and the originals are intact. */
  isCopy: fc.constantFrom(false, false, false, true),
});

export type Scene = typeof scenes extends fc.Arbitrary<infer Value> ? Value : never;

const OTHER = 'other.js';
const SUBJECT = 'tool.js.gz';
const CONTENT = { [OTHER]: 'other', [SUBJECT]: 'good' };
const NAME_AFTER = { renamed: 'tool (1).js.gz', 'renamed and changed': 'tool (1).js.gz', unpacked: 'tool.js' };

function each(write: (name: string, content: string) => string) {
  return Object.entries(CONTENT)
    .map(([name, content]) => write(name, content))
    .join('');
}

/** The name of the checksum file, its text, and any other files that it needs. */
function listOf({ kind, neighbour }: Scene): [string, string, Files] {
  const title = neighbour === 'title' ? 'Checksums of release 1.2\n' : '';
  if (kind === 'gnu') return ['SHA256SUMS', title + each((name, content) => line(content, name)), {}];
  if (kind === 'bsd')
    return ['SHA256SUMS', title + each((name, content) => `SHA256 (${name}) = ${sha256(content)}\n`), {}];
  if (kind === 'page') {
    const tag = (name: string, content: string) =>
      `<script src="${name}" integrity="sha256-${digest('sha256', content, 'base64')}"></script>\n`;
    return ['index.html', each(tag), {}];
  }
  const declaration = { 'bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n' };
  return ['manifest-sha256.txt', each((name, content) => line(content, `data/${name}`)), declaration];
}

/** Writes the scene. `subject` is the file that may be damaged, and is `undefined` if it is missing. */
export function build(scene: Scene, publisher: Publisher & { signatures?: Map<string, Buffer> }) {
  const { kind, signature, damage, neighbour, isCopy } = scene;
  const [listName, text, more] = listOf(scene);
  const prefix = kind === 'bag' ? 'data/' : '';
  const subject = damage === 'missing' ? undefined : prefix + (NAME_AFTER[damage] ?? SUBJECT);
  const content = damage === 'none' || damage === 'renamed' ? 'good' : 'evil';

  const lists: Files = { ...more, [listName]: text };
  if (signature !== 'none') {
    const signed = signature === 'good' ? text : `${text}\n`;
    const known = (publisher.signatures ??= new Map());
    if (!known.has(signed)) known.set(signed, publisher.sign(signed, listName));
    Object.assign(lists, { [`${listName}.sig`]: known.get(signed), 'publisher.pub': publisher.key });
  }
  const files: Files = { [prefix + OTHER]: CONTENT[OTHER], ...(subject && { [subject]: content }) };
  if (neighbour === 'unlisted file') files['notes.txt'] = 'notes';
  if (neighbour === 'agreeable checksum file' && subject) files.MD5SUMS = `${md5(content)}  ${subject}\n`;

  const root = folderWith({ key: publisher.key });
  const intact = { [prefix + OTHER]: CONTENT[OTHER], [prefix + SUBJECT]: CONTENT[SUBJECT] };
  const folder = writeFiles(path.join(root, 'original'), { ...lists, ...(isCopy ? intact : files) });
  const base = isCopy ? writeFiles(path.join(root, 'copy'), { ...lists, ...files }) : undefined;
  backdate(folder, 1, listName);
  const keys = scene.usesKey ? [path.join(root, 'key')] : [];
  return {
    folder,
    base,
    keys,
    listName,
    text,
    subject,
    target: kind === 'bag' ? 'bagit.txt' : listName,
    isDamaged: content === 'evil' && subject !== undefined,
    keyFlags: keys.flatMap((key) => ['--key', key]),
    flags: [
      ...keys.flatMap((key) => ['--key', key]),
      ...(scene.ignoreMissing ? ['--ignore-missing'] : []),
      ...(base ? ['--base', base] : []),
    ],
  };
}

/** Other ways to give the hashes of `tool.js.gz` and `other.js`, which are in the folder `d`. */
export const LAYOUTS: Record<string, () => Files> = {
  'a list in the parent': () => ({ SHA256SUMS: each((name, content) => line(content, `d/${name}`)) }),
  'a list for each file': () =>
    Object.fromEntries(Object.entries(CONTENT).map(([name, content]) => [`d/${name}.dgst`, `MD5= ${md5(content)}\n`])),
  Metalink: () => ({
    'd/x.meta4': `<metalink>${each((name, content) => `<file name="${name}"><hash type="md5">${md5(content)}</hash></file>`)}</metalink>`,
  }),
  'ASC MHL': () => ({
    'd/ascmhl/0001.mhl': `<hashlist><hashes>${each((name, content) => `<hash><path>${name}</path><md5>${md5(content)}</md5></hash>`)}</hashes></hashlist>`,
  }),
  'Internet Archive': () => ({
    'd/x_files.xml': `<files>${each((name, content) => `<file name="${name}" source="original"><md5>${md5(content)}</md5></file>`)}</files>`,
  }),
  'ROM DAT': () => ({
    'd/x.dat': each((name, content) => `game (\n name g\n rom ( name ${name} md5 ${md5(content)} )\n)\n`),
  }),
  Packages: () => ({
    Packages: each((name, content) => `Package: p\nFilename: d/${name}\nSHA256: ${sha256(content)}\n\n`),
  }),
  JSON: () => ({ 'd/build.json': JSON.stringify({ [OTHER]: sha256('other'), [SUBJECT]: sha256('good') }) }),
  'Hugging Face': () =>
    Object.fromEntries(
      Object.entries(huggingFaceDownload(CONTENT, (name) => gitBlobId(CONTENT[name]))).map(([name, text]) => [
        `d/${name}`,
        text,
      ]),
    ),
};

export function buildLayout(layout: string, isDamaged: boolean) {
  const folder = folderWith({
    ...LAYOUTS[layout](),
    [`d/${OTHER}`]: 'other',
    [`d/${SUBJECT}`]: isDamaged ? 'evil' : 'good',
  });
  return { folder, subject: `d/${SUBJECT}` };
}

/** A link to itself cannot be opened by anyone, not even by root. */
export function makeUnreadable(file: string) {
  rmSync(file, { force: true });
  symlinkSync(path.basename(file), file);
}
