// The history, exports, and the order of a table.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { requireAlgorithm } from '../../src/digests/catalogue';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import { History } from '../../src/history/history';
import { copyForms } from '../../src/sharing/copy-forms';
import { asCsv, asJson } from '../../src/sharing/export';
import { RowList } from '../../src/webview/row-list';
import { folderWith, md5 } from '../support/files';

describe('the history', () => {
  const record = (name: string) => ({ uri: `file:///${name}`, name, size: 1, time: 1, digests: { md5: md5(name) } });
  const open = (folder: string, onSetAside = assert.fail) =>
    new History(nodeDisk, path.join(folder, 'history.json'), onSetAside);

  it('opens format version 1', async () => {
    const stored =
      '{"version":1,"records":[{"uri":"file:///a","name":"a","size":1,"time":1,"digests":{"md5":"0cc175b9c0f1b6a831c399e269772661"}}]}';
    assert.deepEqual(await open(folderWith({ 'history.json': stored })).read(), [record('a')]);
  });

  it('keeps the newest 500, once each, from any window', async () => {
    const folder = folderWith();
    const [one, other] = [open(folder), open(folder)];
    await one.add(Array.from({ length: 500 }, (_, index) => record(`f${index}`)));
    await other.add([record('new')]);
    await one.add([record('f3')]);
    const names = (await open(folder).read()).map(({ name }) => name);
    assert.deepEqual([names.length, ...names.slice(0, 6)], [500, 'f3', 'new', 'f0', 'f1', 'f2', 'f4']);
    await one.clear();
    assert.deepEqual(readdirSync(folder), []);
  });

  for (const stored of ['{"version":1,"rec', '{"version":2,"records":[]}', '{"version":1,"records":[null]}']) {
    it(`sets aside ${stored}`, async () => {
      let aside: string;
      const history = open(folderWith({ 'history.json': stored }), (path) => (aside = path));
      await history.add([record('a')]);
      assert.deepEqual([readFileSync(aside, 'utf8'), await history.read()], [stored, [record('a')]]);
    });
  }
});

describe('names that are shared', () => {
  it('never become formulas in CSV, and survive JSON', () => {
    const names = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', 'a,"b"\n=c'];
    const results = names.map((name) => ({ name, status: 'hashed' }));
    assert.deepEqual(
      asCsv(results).slice(1),
      [...names.slice(0, -1).map((name) => `"'${name}"`), '"a,""b""\n=c"'].map((cell) => `${cell},"hashed","",""\r\n`),
    );
    assert.deepEqual(JSON.parse(asJson(results).join('')), results);
  });

  it('stay text in Markdown and HTML', () => {
    const forms = copyForms(
      { algorithm: requireAlgorithm('md5'), digest: md5(''), label: 'MD5', name: '<img src=x>[a](b)', isOfFile: true },
      false,
    );
    const text = (label: string) => forms.find((form) => form.label === label).text;
    assert.equal(text('Markdown'), `\\<img src\\=x\\>\\[a\\]\\(b\\) (MD5): \`${md5('')}\``);
    assert.equal(text('HTML'), `&#60;img src=x&#62;[a](b) (MD5): <code>${md5('')}</code>`);
  });
});

describe("a table's order", () => {
  it('is the same whether the rows come at once or in batches, with failures first', () => {
    const batches = fc.array(
      fc.array(fc.record({ status: fc.constantFrom('ok', 'mismatch', 'missing'), name: fc.string(), size: fc.nat(5) })),
    );
    fc.assert(
      fc.property(
        batches,
        fc.constantFrom('status', 'name', 'size'),
        fc.boolean(),
        fc.constantFrom('', 'a'),
        (batches, column, isDescending, filter) => {
          const [streamed, whole, query] = [new RowList(), new RowList(), { column, isDescending, filter }];
          for (const batch of batches) {
            const from = streamed.rows.length;
            streamed.replaceFrom(
              from,
              batch.map((row, index) => ({ ...row, order: from + index })),
            );
            streamed.order(query);
          }
          whole.replaceFrom(0, streamed.rows);
          assert.deepEqual(streamed.order(query), whole.order(query));
          const statuses = whole.order({ column: 'status', filter: '' }).map((index) => whole.rows[index].status);
          // Of a release, the few files that are here come before the many that are not.
          const count = (status: string) => statuses.filter((other) => other === status).length;
          const here = count('ok') + count('mismatch');
          const order =
            here <= 3 && count('missing') >= here ? ['mismatch', 'ok', 'missing'] : ['mismatch', 'missing', 'ok'];
          assert.deepEqual(
            statuses,
            order.flatMap((status) => Array(count(status)).fill(status)),
          );
        },
      ),
      { seed: 5 },
    );
  });
});
