import assert from 'node:assert/strict';
import { cellsOfRow, detailsOfRow } from '../../../../src/present/panel/cells';
import { incompleteMarker, rowsAsText } from '../../../../src/present/panel/exporting';
import { attachFileState } from '../../../../src/present/panel/table-rows';
import { ABC, md5, sha256 } from '../../../support/files';
import { stateOf, tableOf, tonesIn } from '../../../support/views';

const HASHED = {
  status: 'hashed',
  name: 'a.txt',
  size: 3,
  digests: { blake3: ABC.blake3, md5: md5('abc'), sha256: sha256('abc') },
};
const PASSED = { conclusion: { tone: 'good', text: 'OK: All 2 files match' } };
const row = (status: string, name: string, isCurrent = true) =>
  attachFileState({ status, name }, stateOf(name, isCurrent));

describe("a table's hash column", () => {
  const CASES = [
    [{ algorithms: ['md5', 'sha256', 'blake3'] }, 'SHA-256', sha256('abc')],
    [{ algorithms: ['md5', 'blake3'] }, 'MD5', md5('abc')],
    [{ algorithms: ['md5', 'blake3'], chosenAlgorithm: 'blake3' }, 'BLAKE3', ABC.blake3],
    [{ algorithms: ['md5'], chosenAlgorithm: 'blake3' }, 'MD5', md5('abc')],
    [{ algorithms: ['sha1', 'md5'] }, 'SHA-1', undefined],
  ];
  for (const [table, label, hash] of CASES) {
    it(`is headed ${label}, and holds no other hash, for ${JSON.stringify(table)}`, () => {
      const { body } = tableOf({ purpose: 'hashes', ...table }, [HASHED]).view;
      assert.deepEqual([body.hashColumn.label, cellsOfRow(HASHED, body, false).hash?.text], [label, hash]);
    });
  }

  it('names the algorithm of a checksum file, unless it has several', () => {
    const rows = [{ sha256: sha256('a') }, { sha256: sha256('b') }, { md5: md5('c') }].map((digests) => ({
      status: 'ok',
      name: 'a',
      digests,
    }));
    assert.equal(tableOf({}, rows.slice(0, 2)).view.body.hashColumn.label, 'SHA-256');
    const { body } = tableOf({}, rows).view;
    assert.deepEqual([body.hashColumn.label, cellsOfRow(rows[2], body, false).hash.label], ['Hash', 'MD5']);
  });
});

describe('a table that passed', () => {
  const rows = () => [row('ok', 'a'), row('ok', 'b')];

  it('is green while nothing has changed', () => {
    assert.equal(tableOf(PASSED, rows()).view.banner.tone, 'good');
  });

  for (const change of [{ isOutOfDate: true }, { haveKeysChanged: true }, { isUnproven: true }]) {
    it(`has nothing green with ${JSON.stringify(change)}`, () => {
      assert.ok(!tonesIn(tableOf(PASSED, rows(), change).view).has('good'));
    });
  }

  it('loses its conclusion, but not its rows, when a file is added to the folder', () => {
    const { view, rows: now } = tableOf(PASSED, rows(), { hasFolderChanged: true });
    assert.deepEqual([view.banner.tone, view.banner.action.id, now.count('ok')], ['warning', 'rerun', 2]);
  });

  it('names a file that has changed, after one that differs', () => {
    const { view } = tableOf(PASSED, [row('ok', 'a', false), row('mismatch', 'b')]);
    assert.deepEqual(
      [view.banner.tone, view.banner.text],
      ['bad', 'b does not match · a changed since it was checked'],
    );
  });
});

describe('a table', () => {
  it('has one filter for everything that is wrong', () => {
    const rows = ['ok', 'mismatch', 'missing', 'unlisted', 'unlisted'].map((status) => ({ status, name: status }));
    const [first] = tableOf({}, rows).view.body.filters;
    assert.deepEqual(
      [first.label, first.statuses.toSorted()],
      ['all problems: 4', ['mismatch', 'missing', 'unlisted']],
    );
  });

  it('counts the copies that are left of a duplicate', () => {
    const notesWith = (current: number) => {
      const copies = [0, 1, 2].map((index) =>
        Object.assign(row('duplicate', `${index}`, index < current), { group: 0, size: 10 }),
      );
      const { rows, view } = tableOf({ purpose: 'duplicates' }, copies);
      return [rows.rowAt(0).status, rows.rowAt(0).note, view.banner?.text.split(' · ')[1]];
    };
    assert.deepEqual([3, 2, 1].map(notesWith), [
      ['duplicate', '3 copies, 20 bytes wasted', undefined],
      ['duplicate', '2 copies, 10 bytes wasted', 'In the unchanged files: 1 group of duplicates wastes 10 bytes'],
      [
        'unique',
        'The other copies of this file have been changed or deleted.',
        'In the unchanged files: No duplicates',
      ],
    ]);
  });

  it('keeps the part in which two long folder names differ', () => {
    const sides = ['01', '02'].map((month) => `photos-from-the-field-laptop-2026-${month}-15-second-copy-on-the-shelf`);
    const { looks } = tableOf({ purpose: 'comparison', sides }, []).view.body;
    assert.deepEqual(
      [looks.onlyLeft.label, looks.onlyRight.label],
      ['only in …op-2026-01-15-seco…', 'only in …op-2026-02-15-seco…'],
    );
  });

  it('names the two sides of a comparison, and gives both sizes', () => {
    const differing = (size: number, otherSize: number) => ({ status: 'different', name: 'a', size, otherSize });
    const { body } = tableOf({ purpose: 'comparison', sides: ['photos', 'backup'] }, []).view;
    assert.deepEqual([body.looks.onlyLeft.label, body.looks.onlyRight.label], ['only in photos', 'only in backup']);
    assert.equal(cellsOfRow(differing(1024, 2048), body, false).size, '1.0 KiB ↔ 2.0 KiB');
    assert.equal(cellsOfRow(differing(2048, 2049), body, false).size, '2,048 ↔ 2,049 bytes');
    assert.deepEqual(detailsOfRow(differing(2048, 2049), body, false).notes, [
      'photos: 2,048 bytes',
      'backup: 2,049 bytes',
    ]);
  });
});

describe('rows that leave the panel', () => {
  const textOf = (result, found) => {
    const { table, rows } = tableOf(result, found);
    return rowsAsText(table, rows, rows.rowsAt(new Array(rows.length).keys()), false);
  };

  it('are checksum lines for hashes, and cells that stay text otherwise', () => {
    assert.equal(textOf({ purpose: 'hashes', algorithms: ['md5'] }, [HASHED]), `${md5('abc')}  a.txt`);
    assert.equal(textOf({}, [{ status: 'missing', name: '=1+1\t2' }]), "missing\t'=1+1\\t2");
  });

  it('say so if the run did not finish', () => {
    assert.deepEqual(
      ['done', 'cancelled', 'failed'].map((phase) => incompleteMarker({ phase })?.status),
      [undefined, 'cancelled', 'failed'],
    );
    assert.match(textOf({ phase: 'cancelled' }, [HASHED]), /^# Incomplete/);
  });
});
