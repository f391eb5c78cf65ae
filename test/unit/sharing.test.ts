import assert from 'node:assert/strict';
import { requireAlgorithm } from '../../src/digests/catalogue';
import { copyFormats } from '../../src/sharing/copy-formats';
import { asCsv, asJson } from '../../src/sharing/export';
import { md5 } from '../support/files';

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
    const forms = copyFormats(
      { algorithm: requireAlgorithm('md5'), digest: md5(''), label: 'MD5', name: '<img src=x>[a](b)', isOfFile: true },
      false,
    );
    const text = (label: string) => forms.find((form) => form.label === label).text;
    assert.equal(text('Markdown'), `\\<img src\\=x\\>\\[a\\]\\(b\\) (MD5): \`${md5('')}\``);
    assert.equal(text('HTML'), `&#60;img src=x&#62;[a](b) (MD5): <code>${md5('')}</code>`);
  });
});
