import fc from 'fast-check';
import assert from 'node:assert/strict';
import { RowList } from '../../../src/webview/row-list';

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
