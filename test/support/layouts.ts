// Ways to write a list of any files: the tools' formats, and what people type. Each is given the files in order.
import { crc32 } from 'node:zlib';
import { digest } from './files';

export function describeFile(name: string, content: string) {
  const [md5, sha1, sha256, sha512] = ['md5', 'sha1', 'sha256', 'sha512'].map((id) => digest(id, content));
  const base64 = digest('sha256', content, 'base64');
  const crc = crc32(content).toString(16).padStart(8, '0').toUpperCase();
  return { name, size: Buffer.byteLength(content), md5, sha1, sha256, sha512, base64, crc };
}

type File = ReturnType<typeof describeFile>;
type Layout = [listName: string, write: (files: File[]) => string];

const each =
  (line: (file: File, index: number) => string, head = '', foot = '') =>
  (files: File[]) =>
    `${head}${files.map((file, index) => `${line(file, index)}\n`).join('')}${foot}`;
const groups = (hex: string, size: number, separator = ' ') =>
  hex
    .toUpperCase()
    .match(new RegExp(`.{${size}}`, 'g'))
    .join(separator);
const windows = (name: string) => `C:\\Users\\Build Agent\\out\\${name.replaceAll('/', '\\')}`;
const address = (name: string) => `https://example.org/dl/v1.2/${encodeURIComponent(name)}`;
const inPairs = (files: File[]) => files.flatMap((file, index) => (index % 2 === 0 ? [[file, files[index + 1]]] : []));
const FOOTER =
  '\nCompare these before you install. Thanks to all who helped, and see https://example.org/docs for more.\n';

export const TOOLS: Record<string, Layout> = {
  GNU: ['SHA256SUMS', each((f) => `${f.sha256}  ${f.name}`)],
  'GNU, one space': ['list', each((f) => `${f.md5} ${f.name}`)],
  'GNU with a preamble': [
    'MD5SUMS',
    each((f) => `${f.md5} *./${f.name}`, 'Checksums of release 1.2\nCheck them with md5sum.\n\n'),
  ],
  'GNU under headings': [
    'list',
    each((f, i) => `\n${['Windows:', 'SHA-256 checksums:', 'Linux builds', '[other]'][i % 4]}\n${f.sha256}  ${f.name}`),
  ],
  'GNU from a build folder': ['SHA256SUMS', each((f) => `${f.sha256}  build/dist/${f.name}`)],
  'GNU from another machine': ['list.sha1', each((f) => `${f.sha1} *${windows(f.name)}`)],
  'GNU, backslashes': ['list.md5', each((f) => `${f.md5} *.\\${f.name.replaceAll('/', '\\')}`)],
  BSD: ['list', each((f) => `SHA256 (${f.name}) = ${f.sha256}\nMD5 (${f.name}) = ${f.md5}`)],
  'GNU and BSD, joined': ['list', each((f, i) => (i % 2 ? `SHA1(${f.name})= ${f.sha1}` : `${f.sha256}  ${f.name}`))],
  pkgsrc: [
    'distinfo',
    each(
      (f) => `SHA512 (${f.name}) = ${f.sha512}\nSize (${f.name}) = ${f.size} bytes`,
      '$NetBSD: distinfo,v 1.2 $\n\n',
    ),
  ],
  SFV: ['list.sfv', each((f) => `${f.name} ${f.crc}`, '; made by a tool\n')],
  RHash: ['list', each((f) => `${f.name}  ${f.md5}  ${f.sha1}`)],
  ExactFile: ['list.exf', each((f) => `${f.sha1} ?SHA1*${f.name}`)],
  hashdeep: ['list', each((f) => `${f.size},${f.md5},${f.name}`, '%%%% HASHDEEP-1.0\n%%%% size,md5,filename\n## \n')],
  md5deep: ['list', each((f) => `${String(f.size).padStart(10)}  ${f.md5}  ${f.name}`)],
  Debian: ['Release', each((f) => ` ${f.sha256} ${f.size} ${f.name}`, 'Origin: Example\nSHA256:\n')],
  certutil: [
    'list',
    each((f) => `SHA256 hash of ${f.name}:\n${f.sha256}\nCertUtil: -hashfile command completed successfully.`),
  ],
  gpg: ['list', each((f) => `${f.name}: ${groups(f.sha256, 8)}`)],
  magnet: ['list', each((f) => `magnet:?xl=${f.size}&dn=${encodeURIComponent(f.name)}&xt=urn:md5:${f.md5}`)],
  '7z h': [
    'list',
    each(
      (f) => `${f.crc} ${String(f.size).padStart(13)}  ${f.name}`,
      'CRC32             Size  Name\n-------- -------------  ------------\n',
      '-------- -------------  ------------\n',
    ),
  ],
  'PowerShell table': [
    'list',
    each((f) => `SHA256    ${f.sha256}    ${windows(f.name)}`, '\nAlgorithm Hash Path\n--------- ---- ----\n'),
  ],
  'PowerShell list': [
    'list',
    each((f) => `\nAlgorithm : SHA256\nHash      : ${f.sha256}\nPath      : ${windows(f.name)}`),
  ],
  'PowerShell CSV': ['list.csv', each((f) => `"MD5","${f.md5}","${windows(f.name)}"`, '"Algorithm","Hash","Path"\n')],
  'CSV with a description': [
    'list.csv',
    each((f) => `Build for Linux,"${f.name}",${f.size},${f.sha256}`, 'Name,File,Size,SHA256\n'),
  ],
  'CSV with a folder': [
    'list.csv',
    each(
      (f) => `"${f.name.replace(/.*\//, '')}";${f.name.replace(/\/?[^/]*$/, '')};${f.md5}`,
      'Filename;Directory;MD5\n',
    ),
  ],
  'CSV with a name and a path': [
    'list.csv',
    each((f) => `"${f.name.replace(/.*\//, '')}",${f.md5},"${f.name}"`, 'Name,Checksum,Path\n'),
  ],
  'two files to a row': [
    'list.tsv',
    (files) =>
      `sample\tread1\tread2\tmd5_read1\tmd5_read2\n${inPairs(files)
        .map(([a, b]) => `S1\t${a.name}\t${b?.name ?? ''}\t${a.md5}\t${b?.md5 ?? ''}\n`)
        .join('')}`,
  ],
  'two files to a row, in turn': [
    'list.tsv',
    (files) =>
      `File\tSHA256\tSymbols file\tMD5\n${inPairs(files)
        .map(([a, b]) => `${a.name}\t${a.sha256}\t${b?.name ?? ''}\t${b?.md5 ?? ''}\n`)
        .join('')}`,
  ],
};

export const TYPED: Record<string, Layout> = {
  'name: digest': ['list', each((f) => `${f.name}: ${f.sha256}`)],
  'name, tab, digest': ['list', each((f) => `${f.name}\t${f.md5}`)],
  'name digest': ['list', each((f) => `${f.name} ${f.sha1}`)],
  'name = digest': ['list.ini', each((f) => `${f.name} = ${f.sha1}`, '[files]\n')],
  'name, size, digest': ['list', each((f) => `${f.name}   12345678   ${f.sha256}`)],
  'name, size with a unit, digest': ['list', each((f) => `${f.name} (12.3 MB) - ${f.sha256}`)],
  'digest - name': ['list', each((f) => `${f.md5} - ${f.name}`)],
  'digest, quoted name': ['list', each((f) => `${f.md5}  "${f.name}"`)],
  'digest, name, size': ['list', each((f) => `${f.sha256}  ${f.name} (1.5 GB)`)],
  'digest, name, bytes': ['list', each((f) => `${f.sha256}  ${f.name}  1048576`)],
  'digest, bytes, name': ['list', each((f) => `${f.sha256}  1048576  ${f.name}`)],
  'digest, name, remark': ['list', each((f) => `${f.sha256}  ${f.name}  # signed build`)],
  'digest, name, label': ['list', each((f) => `${f.sha256}  ${f.name} (SHA256)`)],
  'two digests, name': ['list', each((f) => `${f.md5}  ${f.sha256}  ${f.name}`)],
  'name, two labelled digests': ['list', each((f) => `${f.name}    MD5: ${f.md5}    SHA-256: ${f.sha256}`)],
  'a second digest below': ['list', each((f) => `${f.name}  MD5: ${f.md5}\n    SHA1: ${f.sha1}`)],
  'label, digest, name': ['list', each((f) => `SHA1: ${f.sha1}  ${f.name}`)],
  'label, name, digest': ['list', each((f) => `SHA256 ${f.name} ${f.base64}`)],
  'bytes with dashes': ['list', each((f) => `${f.name}: ${groups(f.md5, 2, '-')}`)],
  'values without a header': ['list.csv', each((f) => `"${f.name}",${f.size},${f.md5}`)],
  sentences: ['notes.txt', each((f) => `The SHA-256 checksum of ${f.name} is ${f.sha256}.`, 'Hello all,\n\n', FOOTER)],
  bullets: [
    'CHECKSUMS.md',
    each(
      (f) => `- **${f.name}**: \`${f.sha256}\``,
      '# Version 1.2.0\n\nFixes a crash in main.c (commit 1a2b3c4d).\n\n',
      FOOTER,
    ),
  ],
  numbers: ['notes.txt', each((f, i) => `${i + 1}. ${f.name} — ${f.sha256}`, '', FOOTER)],
  'nested bullets': [
    'notes.md',
    each(
      (f) => `* \`${f.name}\` (4 MB)\n  * MD5: \`${f.md5}\`\n  * SHA-256: \`${f.sha256}\``,
      '## Downloads\n\n',
      FOOTER,
    ),
  ],
  'a code block': [
    'README.md',
    each((f) => `${f.sha256}  ${f.name}`, '# Tool\n\nRun `sha256sum -c`.\n\n```text\n', `\`\`\`\n${FOOTER}`),
  ],
  'a footer': ['checksums.txt', each((f) => `${f.sha256}  ${f.name}`, 'Our downloads\n\n', FOOTER)],
  'a heading for each': [
    'notes.md',
    each(
      (f) => `### ${f.name}\n\nThe build for your system.\n\n\`\`\`\n${f.sha256}\n\`\`\`\n`,
      '# Release 1.2\n\n',
      FOOTER,
    ),
  ],
  'a Markdown table': [
    'notes.md',
    each(
      (f) => `| Linux | [${f.name}](${address(f.name)}) | 3 MB | \`sha256:${f.sha256}\` |`,
      '| Platform | Download | Size | Checksum |\n|---|---|--:|---|\n',
      FOOTER,
    ),
  ],
  'a table without titles that we know': [
    'notes.md',
    each((f) => `| ${f.name} | 3 MB | ${f.sha256} |`, '| Bestand | Grootte | Controlesom |\n|---|---|---|\n', FOOTER),
  ],
  'aligned columns': [
    'list',
    each((f) => `${f.name.padEnd(40)}  2026-01-02 10:11  3.1M  ${f.md5}`, 'File      Date      Size      MD5\n'),
  ],
  'name above': ['list', each((f) => `${f.name}\n${f.sha256}`)],
  'name below': ['list', each((f) => `${f.sha256}\n${f.name}`, 'Checksums\n')],
  'name below, in paragraphs': [
    'list',
    each((f) => `MD5: ${f.md5}\nSHA256: ${f.sha256}\nFile: ${f.name}\nSize: 4 KB\n`, 'Tool 1.2\n\n', FOOTER),
  ],
  'label on a line of its own': ['list', each((f) => `${f.name}\nSHA256:\n${f.sha256}\nMD5\n${f.md5}\n`)],
  'a release page': [
    'list',
    each(
      (f) => `${f.name}\nsha256:${f.sha256}\n12.3 MB\n2 days ago`,
      'v1.2.0 Latest\nAssets 5\n',
      'Source code (zip)\n3 weeks ago\n',
    ),
  ],
  'a package index': [
    'list',
    each(
      (f) =>
        `Hashes for ${f.name}\nAlgorithm\tHash digest\t\nSHA256\t${f.sha256}\tCopy\nMD5\t${f.md5}\tCopy\nSee more details on using hashes here.\n`,
    ),
  ],
  'certutil in another language': [
    'list',
    each((f) => `Nilai SHA256 untuk berkas: ${f.name}\n${f.sha256}\nCertUtil: perintah -hashfile selesai.`),
  ],
  'a JSON map': [
    'checksums.json',
    (files) => JSON.stringify(Object.fromEntries(files.map((f) => [f.name, f.sha256])), undefined, 2),
  ],
  'a JSON map on one line': [
    'checksums.json',
    (files) => JSON.stringify({ files: Object.fromEntries(files.map((f) => [f.name, f.md5])) }),
  ],
  'a JSON map of objects': [
    'checksums.json',
    (files) =>
      JSON.stringify(
        Object.fromEntries(files.map((f) => [f.name, { size: f.size, md5: f.md5, sha256: f.sha256 }])),
        undefined,
        2,
      ),
  ],
  'a JSON array': [
    'list.json',
    (files) =>
      JSON.stringify(
        files.map((f) => ({ sha256: f.sha256, name: f.name, os: 'linux' })),
        undefined,
        2,
      ),
  ],
  'a JSON array on one line': [
    'list.json',
    (files) => JSON.stringify(files.map((f) => ({ path: f.name, sha1: f.sha1, os: 'linux' }))),
  ],
  YAML: [
    'list.yml',
    each((f) => `  - name: "${f.name}"\n    size: ${f.size}\n    sha256: ${f.sha256}`, 'version: 1.2.0\nfiles:\n'),
  ],
  XML: [
    'list.xml',
    each(
      (f) => `  <file name="${f.name}">\n    <hash type="sha-256">${f.sha256}</hash>\n  </file>`,
      '<?xml version="1.0"?>\n<files>\n',
      '</files>\n',
    ),
  ],
};

/** These name files by the last part of an address, so they cannot tell folders apart. */
export const LINKED: Record<string, Layout> = {
  'digest, address': ['list', each((f) => `${f.sha256}  ${address(f.name)}`)],
  'a link with other text': [
    'notes.md',
    each((f) => `- [Installer for Linux](${address(f.name)}) (SHA-256: ${f.sha256})`),
  ],
  'an address above': ['tool.rb', each((f) => `  url "${address(f.name)}"\n  sha256 "${f.sha256}"\n`)],
  'an archive report': [
    'report.tsv',
    (files) =>
      `run\tfastq_md5\tfastq_ftp\n${inPairs(files)
        .map((pair) => pair.filter(Boolean))
        .map(
          (pair, i) =>
            `RUN${i}\t${pair.map((f) => f.md5).join(';')}\t${pair.map((f) => `ftp.example.org/${i}/${encodeURIComponent(f.name)}`).join(';')}\n`,
        )
        .join('')}`,
  ],
};
