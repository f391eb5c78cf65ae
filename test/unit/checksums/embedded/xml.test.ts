import assert from 'node:assert/strict';
import { checkJson, statusesOf } from '../../../support/command-line';
import { ABC, digest, folderWith, md5, sha256, type Files } from '../../../support/files';

const MD5 = md5('abc');
const SHA1 = digest('sha1', 'abc');
const SHA256 = sha256('abc');
const NAME = 'a & b.bin';
const ESCAPED = 'a &amp; b.bin';
/** As ascmhl 1.2 writes it for `abc`. */
const C4 = 'c45S4rnaTNWonxss1u8LzsaJdEph1AJhWUF4sh2waXKMsutyfAxg4ybUeuXVWS9HdNcEypmeXn8FZGonD4w1rj9DZp';
const XXH64_REVERSED = Buffer.from(ABC.xxh64, 'hex').reverse().toString('hex');
const mhl = (hashes: string) =>
  `<hashlist version="1.1"><hash><file>${ESCAPED}</file><size>3</size>${hashes}</hash></hashlist>`;

const DOCUMENTS: [format: string, what: string, text: string][] = [
  [
    'Metalink',
    'with pieces',
    `<metalink xmlns="urn:ietf:params:xml:ns:metalink"><file name="${ESCAPED}"><size>3</size>
    <hash type="sha-256">${SHA256}</hash><pieces length="1" type="sha-1"><hash>${digest('sha1', 'a')}</hash></pieces></file></metalink>`,
  ],
  [
    'Metalink',
    'with a prefix',
    `<m:metalink xmlns:m="x"><m:file name="${ESCAPED}"><m:hash type="md5"><![CDATA[${MD5}]]></m:hash></m:file></m:metalink>`,
  ],
  [
    'MHL',
    'with its bytes in either order',
    mhl(`<xxhash64>${XXH64_REVERSED}</xxhash64><xxhash64be>${ABC.xxh64}</xxhash64be>`),
  ],
  ['MHL', 'with XXH32 in decimal', mhl(`<xxhash>0${0x32d153ff}</xxhash>`)],
  ['MHL', 'with a C4 id', mhl(`<c4 action="original">${C4}</c4>`)],
  [
    'Internet Archive',
    'with its own record',
    `<files><file name="${ESCAPED}" source="original"><crc32>${ABC.crc32}</crc32><btih>${sha256('').slice(24)}</btih></file>
    <file name="x_files.xml" source="metadata"><md5>${md5('')}</md5><summation>md5</summation></file></files>`,
  ],
  [
    'ROM DAT',
    'in XML',
    `<?xml version="1.0"?><!DOCTYPE datafile PUBLIC "x" "http://example.org/x.dtd"><datafile><game name="G">
    <rom name="${ESCAPED}" size="3" crc="${ABC.crc32}" sha1="${SHA1}"/><rom name="lost" size="1" status="nodump"/></game></datafile>`,
  ],
  [
    'ROM DAT',
    'in blocks',
    `clrmamepro (\n name "x"\n)\ngame (\n name "G (1)"\n rom (\n  name "${NAME}"\n  size 3\n  md5 ${MD5}\n )\n)\n`,
  ],
  [
    'XML',
    'of no known kind',
    `<repo><data><checksum type="sha256">${SHA256}</checksum><location href="${ESCAPED}"/></data></repo>`,
  ],
];

const check = (text: string | Uint8Array, files: Files = {}) =>
  checkJson(folderWith({ [NAME]: 'abc', list: text, ...files }), 'list');

describe('a structured document', () => {
  for (const [format, what, text] of DOCUMENTS) {
    it(`is read as ${format}, ${what}, whatever it is called and however it is saved`, async () => {
      for (const saved of [text, Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')]) {
        const json = await check(saved);
        assert.deepEqual([json.format, json.verdict, statusesOf(json)], [format, 'ok', { [NAME]: 'ok' }]);
      }
      assert.equal((await check(text, { [NAME]: 'abd' })).verdict, 'failed');
      assert.notEqual((await check(text.slice(0, text.length * 0.8))).verdict, 'ok');
    });
  }

  it('has no entity fetched or expanded', async () => {
    for (const entity of ['SYSTEM "secret"', `"${MD5}"`]) {
      const { verdict, entries } = await check(`<!DOCTYPE hashlist [<!ENTITY h ${entity}>]>${mhl('<md5>&h;</md5>')}`, {
        secret: MD5,
      });
      assert.deepEqual([verdict, entries], ['incomplete', []]);
    }
  });

  it('cannot pass by a hash that ASC MHL recorded as failed', async () => {
    const { verdict, problems } = await check(mhl(`<md5 action="failed">${MD5}</md5>`));
    assert.equal(verdict, 'incomplete');
    assert.match(problems[0].message, /failed an earlier verification/);
  });

  it("finds a game's files in the folder of its name, and says which of several versions a file is", async () => {
    const game = (title: string, content: string) =>
      `<game name="${title}"><rom name="rom.bin" md5="${md5(content)}"/></game>\n`;
    const text = `<datafile>\n${game('One', '1')}${game('Two', '2')}</datafile>`;
    assert.equal((await check(text, { 'One/rom.bin': '1', 'Two/rom.bin': '2' })).verdict, 'ok');
    assert.equal((await check(text, { 'One/rom.bin': '2', 'Two/rom.bin': '2' })).verdict, 'failed');
    const { verdict, entries } = await check(text, { 'rom.bin': '2' });
    assert.deepEqual([verdict, ...entries.map(({ status }) => status)], ['incomplete', 'skipped', 'ok']);
    assert.match(entries[0].note, /matches the one on line 3/);
    assert.equal((await check(text, { 'rom.bin': '3' })).verdict, 'failed');
  });
});
