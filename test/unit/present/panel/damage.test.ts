import assert from 'node:assert/strict';
import path from 'node:path';
import { resultOfRepair } from '../../../../src/present/panel/damage';
import { ABC } from '../../../support/files';
import { AGAIN, tonesIn, viewOf } from '../../../support/views';

const MAP = { kind: 'damage', length: 1000, good: [], bad: [], unknown: [], canRepair: false, again: AGAIN };

describe('the results of a tree', () => {
  it('keep the saved hash, and nothing green, after the file has changed', () => {
    const created = { ...MAP, savedRoot: ABC.blake3, conclusion: { tone: 'good', text: 'Created' } };
    const view = viewOf(created, { isOutOfDate: true, changedNames: ['a.txt'] });
    assert.deepEqual([view.body.root.text, tonesIn(view).has('good')], [ABC.blake3, false]);
  });

  it('draw even one damaged byte, and offer a repair after a reload', () => {
    const damaged = { ...MAP, good: [{ start: 1, end: 1000 }], bad: [{ start: 0, end: 1 }], canRepair: true };
    const { body, actions } = viewOf(damaged, { isRestored: true });
    assert.deepEqual([body.bar.at(-1), actions[0].id], [{ kind: 'bad', start: 0, width: 0.25 }, 'repair']);
  });

  it('tell copies of one name apart by their folders', () => {
    const sources = ['/data/usb/disk.img', '/data/nas/disk.img'].map((path) => ({ path, bytes: 5 }));
    const repair = { isComplete: true, path: '/data/usb/new.img', length: 10, lacking: [], resumedBytes: 0, sources };
    assert.deepEqual(resultOfRepair(path.posix, repair).notes, [
      'usb/disk.img: 5 bytes used',
      'nas/disk.img: 5 bytes used',
    ]);
  });
});
