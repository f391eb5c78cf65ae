import fc from 'fast-check';
import assert from 'node:assert/strict';
import { existsSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { overriding } from '../../../src/engine/overriding';
import { recordingBackend } from '../../../src/freshness/cache';
import { checkAllForChanges, Ledger } from '../../../src/freshness/ledger';
import { markFile, verifyAndMark } from '../../../src/freshness/marking';
import { headlineOf } from '../../../src/present/headline';
import { outcomeWithStaleness, DEFAULT_POLICY, verify } from '../../../src/verify';
import { has, requires } from '../../support/abilities';
import { eventually, folderWith, sha256, writeFiles } from '../../support/files';
import { backend, withFrozenStamps } from '../../support/product';

const NAMES = ['a', 'b', 'sub/c', 'sub/deep/d'];
const LIST = 'SHA256SUMS';
const listOf = (content: (name: string) => string) =>
  NAMES.map((name) => `${sha256(content(name))}  ${name}\n`).join('');

/** Real files, the real sidecar, and every result that was ever on view. */
class World {
  readonly folder = folderWith({
    ...Object.fromEntries(NAMES.map((name) => [name, 'one'])),
    [LIST]: listOf(() => 'one'),
  });
  readonly ledger = new Ledger(backend.disk);
  readonly runs = [];
  readonly cards = [];
  /** The files whose events were lost, and that have not been compared since. */
  readonly unnoticed = new Set<string>();
  private moves = 0;

  at = (name: string) => path.join(this.folder, name);
  read = (name: string) => (existsSync(this.at(name)) ? readFileSync(this.at(name), 'utf8') : undefined);

  change({ kind, name, content, isLost }) {
    const folder = name.includes('deep') ? 'sub/deep' : 'sub';
    const changed = { swap: folder, edit: LIST }[kind] ?? name;
    const before = existsSync(this.at(name)) && statSync(this.at(name));
    if (kind === 'write' || kind === 'disguise') writeFiles(this.folder, { [name]: content });
    // FAT and exFAT keep no change time, so nothing would see through the disguise.
    if (kind === 'disguise' && before && has('times finer than a second'))
      utimesSync(this.at(name), before.atime, before.mtime);
    if (kind === 'delete') rmSync(this.at(name), { force: true });
    if (kind === 'replace')
      renameSync(
        path.join(folderWith({ other: content }), 'other'),
        path.join(writeFiles(path.dirname(this.at(name)), {}), path.basename(name)),
      );
    if (kind === 'edit') writeFiles(this.folder, { [LIST]: listOf((other) => (other === name ? content : 'one')) });
    if (kind === 'swap' && existsSync(this.at(folder))) renameSync(this.at(folder), this.at(`away-${this.moves++}`));
    const inside = NAMES.filter((other) => other.startsWith(`${folder}/`));
    if (kind === 'swap') writeFiles(this.folder, Object.fromEntries(inside.map((other) => [other, content])));
    // Within one tick of a coarse clock, only the event tells.
    if (!isLost || !has('times finer than a second')) this.ledger.touch(this.at(changed));
    else for (const other of kind === 'swap' ? inside : [changed]) this.unnoticed.add(other);
  }

  /** `meanwhile` happens after the first file has been read, before or after the ledger has that result. */
  async run({ trustsCache, meanwhile, isEarly }) {
    let pending = meanwhile;
    const happen = () => void (pending && this.change(pending), (pending = undefined));
    const engine = overriding(backend.engine, {
      hashFiles: (paths, algorithms, options) =>
        backend.engine.hashFiles(paths, algorithms, {
          ...options,
          onFile: (...result) => (isEarly && happen(), options.onFile(...result), happen()),
        }),
    });
    const source = await this.ledger.observeList(this.at(LIST));
    const host = recordingBackend({ ...backend, engine }, this.ledger, { trustsCache });
    const target = { kind: 'checksumFile', path: this.at(LIST), state: source } as const;
    const outcome = await verifyAndMark(host, this.ledger, target, DEFAULT_POLICY);
    this.runs.push({ outcome, source });
    // The end of a run is a comparison.
    this.holds([{ outcome, source }], [], new Set());
  }

  async verifyOne({ name, trustsCache }) {
    if (!existsSync(this.at(name))) return;
    const host = {
      ...recordingBackend(backend, this.ledger, { trustsCache }),
      observe: (list) => this.ledger.observeList(list),
    };
    const outcome = await verify(host, { kind: 'file', path: this.at(name) }, { ...DEFAULT_POLICY, isAutomatic: true });
    this.cards.push({ name, outcome });
    markFile(this.ledger, outcome);
  }

  async compare() {
    await checkAllForChanges([
      ...this.runs.flatMap(({ outcome, source }) => [
        source,
        ...outcome.evidence.report.rows.map((row) => row.file?.state),
      ]),
      ...this.cards.flatMap(({ outcome }) => outcome.evidence.dependencies),
    ]);
    this.unnoticed.clear();
  }

  /** Returns how many passes are on view. */
  holds(runs = this.runs, cards = this.cards, excused = this.unnoticed) {
    const shown = [
      ...runs.flatMap(({ outcome, source }) => {
        const standing = outcomeWithStaleness(outcome, source);
        const isAllWell = standing.verdict === 'ok' || headlineOf(standing).text.startsWith('All');
        return standing.evidence.report.rows
          .filter(({ status }) => status === 'ok' || isAllWell)
          .map(({ name }) => name);
      }),
      ...cards.filter(({ outcome }) => outcomeWithStaleness(outcome).verdict === 'ok').map(({ name }) => name),
      ...NAMES.filter((name) => runs === this.runs && this.ledger.marks.of(this.at(name)) === 'matches'),
    ];
    for (const name of shown.filter((name) => !excused.has(name) && !excused.has(LIST)))
      assert.ok(
        this.read(name) !== undefined && this.read(LIST).includes(`${sha256(this.read(name))}  ${name}\n`),
        `${name} has a stale pass`,
      );
    return shown.length;
  }
}

const name = fc.constantFrom(...NAMES);
const change = fc.record({
  kind: fc.constantFrom('write', 'disguise', 'delete', 'replace', 'swap', 'edit'),
  name,
  content: fc.constantFrom('one', 'two'),
  isLost: fc.boolean(),
});
const step = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('change'), change) },
  {
    weight: 2,
    arbitrary: fc.tuple(
      fc.constant('run'),
      fc.record({ trustsCache: fc.boolean(), meanwhile: fc.option(change), isEarly: fc.boolean() }),
    ),
  },
  fc.tuple(fc.constant('verifyOne'), fc.record({ name: fc.constantFrom('a', 'b'), trustsCache: fc.boolean() })),
  fc.tuple(fc.constant('compare')),
);

describe('a pass', () => {
  it('is never shown for other bytes, in any order of changes, lost events and runs', async () => {
    let passes = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 14 }), async (steps) => {
        const world = new World();
        for (const [action, details] of [['run', { trustsCache: false }], ...steps, ['compare']]) {
          // Not awaited unless it must be, so that an event is seen to act at once.
          if (action === 'change') world.change(details);
          else await world[action](details);
          passes += world.holds();
        }
      }),
      {
        seed: Number(process.env.HASHWRIGHT_FUZZ_SEED ?? 13),
        numRuns: Number(process.env.HASHWRIGHT_FUZZ_CASES ?? 60),
      },
    );
    assert.ok(passes > 500, `only ${passes} passes were ever on view`);
  });

  it('is made out of date by an event at once, and comes back if the file is as it was', async function () {
    requires(this, 'times finer than a second');
    const world = new World();
    await world.run({ trustsCache: false });
    const marks = () => NAMES.map((name) => world.ledger.marks.of(world.at(name)));
    world.ledger.touch(world.at('sub'));
    assert.deepEqual(marks(), ['matches', 'matches', 'changed', 'changed']);
    await eventually(() => assert.deepEqual(marks(), ['matches', 'matches', 'matches', 'matches']));
  });

  it('is current after a comparison during which an event came, if the file is as it was', async () => {
    const file = path.join(folderWith({ f: 'one' }), 'f');
    const frozen = withFrozenStamps('3:1:1:1');
    let events = 0;
    const stat = (own: string) => {
      if (events-- > 0) ledger.touch(file);
      return frozen.disk.stat(own);
    };
    const ledger = new Ledger({ ...frozen.disk, stat });
    const [{ state }] = await recordingBackend(frozen, ledger, { trustsCache: false }).engine.hashFiles(
      [file],
      ['md5'],
    );
    events = 1;
    await state.checkForChanges();
    assert.equal(state.isCurrent, true);

    events = Infinity;
    await state.checkForChanges();
    events = 0;
    assert.equal(state.isCurrent, false, 'Events that never end must not keep the comparison from ending.');
  });

  it('does not come back where the clock is too coarse to show a write', async () => {
    const file = path.join(folderWith({ f: 'one' }), 'f');
    const frozen = withFrozenStamps('3:1:1:1', false);
    const ledger = new Ledger(frozen.disk);
    const [{ state }] = await recordingBackend(frozen, ledger, { trustsCache: true }).engine.hashFiles([file], ['md5']);
    ledger.touch(file);
    await state.checkForChanges();
    assert.equal(state.isCurrent, false);
  });

  it('ends when a later reading finds decay under the same stamp', async () => {
    const file = path.join(folderWith({ f: 'good' }), 'f');
    const frozen = withFrozenStamps('4:1:1:1');
    const { engine } = recordingBackend(frozen, new Ledger(frozen.disk), { trustsCache: false });
    const [first] = await engine.hashFiles([file], ['md5']);
    const [again] = await engine.hashFiles([file], ['md5']);
    assert.ok(first.state === again.state && first.state.isCurrent);
    writeFiles(path.dirname(file), { f: 'goof' });
    const [last] = await engine.hashFiles([file], ['md5']);
    assert.deepEqual([first.state.isCurrent, last.state.isCurrent], [false, true]);
  });

  it('that rests on a list ends when its text is edited, and when it changes on disk', async () => {
    const world = new World();
    const edited = await world.ledger.observeList(world.at(LIST));
    world.ledger.edited(world.at(LIST));
    const unsaved = await world.ledger.observeList(world.at(LIST), true);
    assert.deepEqual([edited.isCurrent, unsaved.isCurrent], [false, true]);
    world.change({ kind: 'edit', name: 'a', content: 'two', isLost: false });
    assert.equal(unsaved.isCurrent, false);
  });

  it('that was stored comes back by its own stamp, whatever older ones there are', async function () {
    requires(this, 'times finer than a second');
    const { ledger, at } = new World();
    const { stamp } = await backend.disk.stat(at('a'));
    const states = [
      await ledger.restore(at('a'), '3:1:1:1'),
      await ledger.restore(at('a'), stamp),
      await ledger.restore(at('a'), ''),
    ];
    assert.deepEqual(
      states.map(({ isCurrent }) => isCurrent),
      [false, true, false],
    );
  });
});
