import fc from 'fast-check';
import assert from 'node:assert/strict';
import { RowList } from '../../../src/webview/row-list';
import { NO_SELECTION, select, selectedAmong } from '../../../src/webview/row-selection';

const statusOrder = ['mismatch', 'missing', 'ok'];

describe("a table's order", () => {
  it('is the same whether the rows come at once or in batches, with failures first', () => {
    const batches = fc.array(
      fc.array(fc.record({ status: fc.constantFrom(...statusOrder), name: fc.string(), size: fc.nat(5) })),
    );
    const queries = fc.record({
      column: fc.constantFrom('status', 'name', 'size'),
      isDescending: fc.boolean(),
      text: fc.constantFrom('', 'a'),
      statusOrder: fc.constant(statusOrder),
    });
    fc.assert(
      fc.property(batches, queries, (batches, query) => {
        const streamed = new RowList();
        const whole = new RowList();
        for (const rows of batches) {
          streamed.receive({ from: streamed.rows.length, rows });
          streamed.order(query);
        }
        whole.receive({ from: 0, rows: streamed.rows });
        assert.deepEqual(streamed.order(query), whole.order(query));
        const statuses = whole
          .order({ column: 'status', text: '', statusOrder })
          .map((index) => whole.rows[index].status);
        assert.deepEqual(
          statuses,
          statusOrder.flatMap((status) => statuses.filter((other) => other === status)),
        );
      }),
      { seed: 5 },
    );
  });

  it('has f2 before f10, in whatever order they were hashed', () => {
    const list = new RowList();
    list.receive({ from: 0, rows: ['f10', 'f1', 'f2'].map((name) => ({ status: 'ok', name })) });
    assert.deepEqual(list.order({ column: 'status', text: '', statusOrder }), [1, 2, 0]);
  });
});

describe("a table's selection", () => {
  const order = [4, 2, 0, 1, 3];
  const after = (...gestures) =>
    gestures.reduce((old, [row, gesture]) => select(old, order, row, gesture), NO_SELECTION);

  it('extends from its anchor in the order on screen, and toggles single rows', () => {
    assert.deepEqual(selectedAmong(after([1, 'only'], [2, 'extend']), order), [2, 0, 1]);
    assert.deepEqual(selectedAmong(after([1, 'only'], [2, 'extend'], [3, 'extend']), order), [1, 3]);
    assert.deepEqual(selectedAmong(after([1, 'only'], [4, 'toggle'], [1, 'toggle'], [0, 'move']), order), [4]);
  });

  it('leaves out the rows that a filter hides', () => {
    assert.deepEqual(selectedAmong(after([4, 'only'], [3, 'extend']), [0, 3]), [0, 3]);
  });
});
