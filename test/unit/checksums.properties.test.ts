// What holds of every list, whichever way it is written.
import iconv from '@vscode/iconv-lite-umd';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { toPublicReport } from '../../src/present/json';
import { has } from '../support/abilities';
import { folderWith, writeFiles } from '../support/files';
import { describeFile, LINKED, TOOLS, TYPED } from '../support/layouts';
import { read, verify } from '../support/verifying';

const FLAT = [
  'a.bin',
  'tool-1.2.0-linux-x64.tar.gz',
  'Setup.exe',
  'my report.pdf',
  'report.pdf',
  'setup (1).exe',
  'LICENSE',
  'tool-linux-amd64',
  ...(has('names that differ only in case') ? ['Logo.png'] : []),
  'logo.png',
  '01 - Intro.mp3',
  'libx.so.1',
];
const NAMES = [...FLAT, 'sub/a.bin', 'sub/deep/b.7z', 'other/a.bin'];
/** A name that the code page can hold, for each. */
const LEGACY = {
  windows1252: 'café.txt',
  windows1251: 'отчёт.txt',
  windows1250: 'žluťoučký.txt',
  cp866: 'файл.txt',
  cp850: 'größe.txt',
  gbk: '说明.txt',
  cp950: '說明書.txt',
  shiftjis: 'ソフト表.txt',
  euckr: '바다.txt',
};
const SAVED = {
  CRLF: (text: string) => text.replaceAll('\n', '\r\n'),
  CR: (text: string) => text.replaceAll('\n', '\r'),
  BOM: (text: string) => `\ufeff${text.trimEnd()}`,
  'UTF-16LE': (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

const SEED = Number(process.env.HASHWRIGHT_FUZZ_SEED ?? 12);
const RUNS = Number(process.env.HASHWRIGHT_FUZZ_CASES ?? 4);

/** Hex is taken out in either case, and also where it is written in groups. */
function withoutDigestsOf({ md5, sha1, sha256, sha512, crc, base64 }: ReturnType<typeof describeFile>, text: string) {
  const spellings = [md5, sha1, sha256, sha512, crc].map((hex) => [...hex].join('[ -]?'));
  return text.replace(new RegExp(spellings.join('|'), 'gi'), '').replaceAll(base64, '');
}

describe('any list', () => {
  for (const [layout, [listName, write]] of Object.entries({ ...TOOLS, ...TYPED, ...LINKED })) {
    const pool = layout in LINKED ? FLAT.filter((name) => /\.\w/.test(name) && !name.includes('(')) : NAMES;
    // Files with the same bytes are what lets a wrong pairing pass.
    const lists = fc.record({
      names: fc.shuffledSubarray(pool, { minLength: 2, maxLength: 5 }),
      areAlike: fc.boolean(),
      choice: fc.nat(),
    });
    const holds = (
      property: (list: ReturnType<typeof prepare>) => Promise<void>,
      extra: (choice: number) => string[] = () => [],
    ) =>
      fc.assert(
        fc.asyncProperty(lists, ({ names, areAlike, choice }) =>
          property(prepare([...names, ...extra(choice)], areAlike, choice)),
        ),
        { seed: SEED + layout.length, numRuns: RUNS },
      );
    function prepare(names: string[], areAlike: boolean, choice: number) {
      const contents = Object.fromEntries(names.map((name) => [name, areAlike ? 'the same' : `content of ${name}`]));
      const text = write(Object.entries(contents).map(([name, content]) => describeFile(name, content)));
      // The parent holds a twin of every file.
      const root = folderWith(contents);
      const folder = writeFiles(path.join(root, 'copy'), { ...contents, [listName]: text });
      const check = async (ignoreMissing: boolean) => {
        const report = await verify(folder, listName, { root, ignoreMissing });
        return { ...report, told: `${text}\n${JSON.stringify(toPublicReport(report), undefined, 1)}` };
      };
      return { names, contents, text, folder, check, choice };
    }

    it(`passes only while every file is there and whole: ${layout}`, () =>
      holds(async ({ names, folder, check, choice }) => {
        const whole = await check(false);
        assert.deepEqual([whole.verdict, whole.counts.ok], ['ok', names.length], whole.told);
        const name = names[choice % names.length];
        writeFiles(folder, { [name]: 'damaged' });
        for (const ignoreMissing of [false, true]) {
          const { verdict, counts, told } = await check(ignoreMissing);
          assert.deepEqual([verdict, counts.mismatch], ['failed', 1], `${name} is damaged: ${told}`);
        }
        rmSync(path.join(folder, name));
        const { verdict, rows, counts, told } = await check(false);
        assert.equal(verdict, 'incomplete', `${name} is deleted: ${told}`);
        // No name is invented, and one with an extension is known to be merely missing.
        for (const row of rows)
          assert.ok(row.file || row.name.replaceAll('\\', '/').endsWith(name), `${name} is deleted: ${told}`);
        if (/\.\w/.test(name)) assert.equal(counts.missing, 1, `${name} is deleted: ${told}`);
      }));

    it(`accounts for every digest, whichever lines and files are lost: ${layout}`, () =>
      holds(async ({ names, text, folder, choice }) => {
        const lines = text.split('\n');
        rmSync(path.join(folder, names[choice % names.length]));
        for (const lost of lines.keys()) {
          const rest = lines.toSpliced(lost, 1);
          const { entries, problems } = await read(rest.join('\n'), listName, folder);
          const isAccounted = (line: number, column: number) =>
            problems.some((problem) => (problem.line ?? line) === line) ||
            entries.some(({ digestSpan: span }) => span.line === line && span.start <= column && column < span.end);
          for (const [line, content] of rest.entries())
            for (const { index } of content.matchAll(/\b[0-9a-f]{32,}\b/gi))
              assert.ok(isAccounted(line, index), `line ${line + 1} of\n${rest.join('\n')}`);
        }
      }));

    it(`does not pass once a digest is lost: ${layout}`, () =>
      holds(async ({ names, contents, folder, check }) => {
        for (const name of names) {
          // The file gets digests of its own, so that taking them out leaves those of files with the same bytes.
          const marked = { ...describeFile(name, 'lost'), size: Buffer.byteLength(contents[name]) };
          const text = write(names.map((other) => (other === name ? marked : describeFile(other, contents[other]))));
          const lost = withoutDigestsOf(marked, text);
          assert.notEqual(lost, text);
          writeFiles(folder, { [listName]: lost });
          const { verdict, told } = await check(true);
          assert.notEqual(verdict, 'ok', `${name} has lost its digest:\n${lost}\n${told}`);
        }
      }));

    const codePages = Object.entries(LEGACY);
    it(`has the same verdict in any encoding: ${layout}`, () =>
      holds(
        async ({ names, text, folder, check, choice }) => {
          const [codePage] = codePages[choice % codePages.length];
          for (const verdict of ['ok', 'failed']) {
            for (const [how, save] of Object.entries({
              ...SAVED,
              [codePage]: (text: string) => iconv.encode(text.replaceAll('—', '-'), codePage),
            })) {
              writeFiles(folder, { [listName]: save(text) });
              const report = await check(choice % 2 === 0);
              assert.equal(report.verdict, verdict, `${how}: ${report.told}`);
            }
            writeFiles(folder, { [names.at(-1)]: 'damaged' });
          }
        },
        (choice) => [codePages[choice % codePages.length][1]],
      ));
  }
});
