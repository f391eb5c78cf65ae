import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { migrateResult } from '../../../../src/present/panel/migration';
import { inProject } from '../../../support/product';
import { viewOf } from '../../../support/views';

function viewsOf(version: string) {
  const { items } = JSON.parse(
    readFileSync(inProject('test/released', version, 'stored/editor/panel/items.json'), 'utf8'),
  );
  return items.map(({ state, uri }) => ({
    state,
    view: viewOf(migrateResult(state, uri, (name) => `${uri}/${name}`)),
  }));
}

describe('the results that a release stored', () => {
  for (const version of ['0.1.0', '0.2.0']) {
    it(`keep their words from ${version}, and can all be run again`, () => {
      for (const { state, view } of viewsOf(version)) {
        assert.deepEqual([view.title, view.banner?.text, view.notes], [state.title, state.banner?.text, state.notes]);
        assert.ok(
          view.tools.some(({ id }) => id === 'rerun'),
          state.title,
        );
      }
    });
  }

  it('keep a trusted signer', () => {
    const { view } = viewsOf('0.2.0').find(({ state }) => state.title === 'a.iso');
    assert.equal(view.verdict.text, 'Signed by Orbit Releases, and your file matches.');
  });
});
