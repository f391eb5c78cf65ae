import fc from 'fast-check';
import assert from 'node:assert/strict';
import { bodyOfTable } from '../../../../src/present/panel/table';
import { TableWindow } from '../../../../src/present/panel/table-window';
import { DEFAULT_QUERY } from '../../../../src/present/panel/view';
import { seededRandom } from '../../../support/files';
import { tableOf } from '../../../support/views';

const STATUSES = ['mismatch', 'unreadable', 'ok'];

async function windowOn(found, query = {}, keepsOrder = false) {
  const { table, rows } = tableOf({}, found);
  const window = new TableWindow(rows, keepsOrder);
  const arrange = (change = {}) => {
    window.query = { ...window.query, ...change };
    return window.sortAndFilter(bodyOfTable(table, rows));
  };
  await arrange({ ...DEFAULT_QUERY, ...query });
  return { rows, window, arrange, names: () => rows.rowsAt(window.shown).map(({ name }) => name) };
}

const named = (...names) => names.map((name) => ({ status: 'ok', name }));

describe("a table's order", () => {
  it('is the same whether the rows come at once or in batches, with failures first', async () => {
    const batches = fc.array(
      fc.array(fc.record({ status: fc.constantFrom(...STATUSES), name: fc.string(), size: fc.nat(5) })),
    );
    const queries = fc.record({
      column: fc.constantFrom('status', 'name', 'size'),
      isDescending: fc.boolean(),
      text: fc.constantFrom('', 'a'),
    });
    const agrees = fc.asyncProperty(batches, queries, async (batches, query) => {
      const streamed = await windowOn([], query);
      for (const batch of batches) {
        for (const row of batch) streamed.rows.add(row);
        await streamed.arrange();
      }
      const whole = await windowOn(batches.flat(), query);
      assert.deepEqual(streamed.window.shown, whole.window.shown);
      await whole.arrange(DEFAULT_QUERY);
      assert.deepEqual(
        whole.rows.rowsAt(whole.window.shown).map(({ status }) => status),
        STATUSES.flatMap((status) => batches.flat().flatMap((row) => (row.status === status ? status : []))),
      );
    });
    await fc.assert(agrees, { seed: 5 });
  });

  it("has f2 before f10, unless it keeps a checksum file's order", async () => {
    assert.deepEqual((await windowOn(named('f10', 'f1', 'f2'))).names(), ['f1', 'f2', 'f10']);
    assert.deepEqual((await windowOn(named('f10', 'f1', 'f2'), {}, true)).names(), ['f10', 'f1', 'f2']);
    assert.deepEqual((await windowOn(named('f10', 'f1', 'f2'), { column: 'name' }, true)).names(), ['f1', 'f2', 'f10']);
  });

  it('sorts more rows than it does in one piece, and gives only the page that is asked for', async () => {
    const random = seededRandom(3);
    const found = Array.from({ length: 10_000 }, (_, at) => ({ status: 'ok', name: `f${at}`, size: random(500) }));
    const { window } = await windowOn(found, { column: 'size', isDescending: true });
    const expected = found.toSorted((a, b) => b.size - a.size);
    window.range = { first: 7000, count: 50 };
    const { total, first, rows } = window.page();
    assert.deepEqual([total, first, rows.map(({ row }) => row)], [10_000, 7000, expected.slice(7000, 7050)]);
  });
});

describe("a table's selection", () => {
  const after = async (...changes) => {
    const table = await windowOn(named('c', 'd', 'b', 'xe', 'xa', 'a'));
    for (const change of changes) table.window.select(change);
    return table;
  };
  const selected = ({ rows, window }) => rows.rowsAt(window.selected).map(({ name }) => name);
  const click = (row, gesture = 'only') => ({ row, gesture });

  it('extends from its anchor in the order on screen, and toggles single rows', async () => {
    assert.deepEqual(selected(await after(click(1), click(2, 'extend'))), ['b', 'c', 'd']);
    assert.deepEqual(selected(await after(click(1), click(2, 'extend'), { steps: 3, gesture: 'extend' })), ['d', 'xa']);
    assert.deepEqual(selected(await after(click(1), click(4, 'toggle'), click(1, 'toggle'), click(0, 'move'))), ['xa']);
  });

  it('leaves out the rows that a filter hides, and their details', async () => {
    const table = await after(click(0), 'all');
    assert.equal(table.window.page().detailed.row.name, 'c');
    await table.arrange({ text: 'X' });
    assert.deepEqual([selected(table), table.window.page().detailed], [['xa', 'xe'], undefined]);
  });

  it('is dropped when the rows are replaced, and no page is given in between', async () => {
    const table = await after('all');
    table.rows.replace(named('other'));
    assert.equal(table.window.page(), undefined);
    await table.arrange();
    assert.deepEqual([table.names(), selected(table)], [['other'], []]);
  });
});
