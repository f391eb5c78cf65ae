// Properties that hold for every generated scene, on every surface.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createApi } from '../../src/api/api';
import { confine } from '../../src/freshness/cache';
import { Ledger } from '../../src/freshness/ledger';
import { signatureRequestFrom } from '../../src/signatures/arguments';
import { signaturePolicy } from '../../src/verify';
import { requires } from '../support/abilities';
import { checkJson, cli } from '../support/command-line';
import { line, md5, sha256, writeFiles } from '../support/files';
import { runs } from '../support/folding';
import { backend } from '../support/product';
import { needs, outcomeOf } from '../support/programs';
import { build, buildLayout, LAYOUTS, makeUnreadable, scenes } from '../support/verdict-scenes';
import { needsSigningTools, sshPublisher } from '../support/signers';
import { verify, verifyFile } from '../support/verifying';

const api = createApi(backend);
const orError = (work: Promise<{ verdict: string }>) =>
  work.then(
    ({ verdict }) => verdict,
    () => 'error',
  );

/** As inline checking and the status bar work: confined, within a budget, and with the keys of a keyring. */
async function automatically({ folder, keys }) {
  const host = confine(backend, new Ledger(backend.disk), [path.dirname(folder)], 1 << 20);
  return {
    host,
    policy: { ...signaturePolicy(await signatureRequestFrom(backend.disk, { keys })), isAutomatic: true },
  };
}

async function verdictsOnChecksumFile(scene, built) {
  const { folder, target, flags, keys, base } = built;
  const { ignoreMissing } = scene;
  const { host, policy } = await automatically(built);
  const printed = await cli(folder, ['check', ...flags, target]);
  const json = await cli(folder, ['check', '--json', ...flags, target]);
  assert.equal(printed.status, json.status);
  return {
    check: /: (OK|FAILED|INCOMPLETE): /.exec(printed.stderr)?.[1].toLowerCase(),
    json: JSON.parse(json.stdout).verdict,
    api: await orError(api.verifyChecksumFile(path.join(folder, target), { keys, base, ignoreMissing })),
    inline: await orError(verify(folder, target, { ...policy, base, ignoreMissing }, host)),
  };
}

async function verdictsOnFile(built) {
  const { folder, base = folder, subject, keyFlags, keys } = built;
  const { host, policy } = await automatically(built);
  const { stdout } = await cli(base, ['verify', '--json', ...keyFlags, subject]);
  return {
    verify: stdout === '' ? 'error' : JSON.parse(stdout).verdict,
    api: await orError(api.verifyFile(path.join(base, subject), undefined, { keys })),
    statusBar: await orError(verifyFile(base, subject, policy, host)),
  };
}

/** Whether `check` passes, and whether `verify` does. */
async function passes({ folder, base = folder, target, flags, keyFlags, subject }) {
  return {
    check: (await cli(folder, ['check', '--status', ...flags, target])).status === 0,
    verify: subject !== undefined && (await cli(base, ['verify', ...keyFlags, subject])).status === 0,
  };
}

function assertNoNewPass(before, after, what: string) {
  for (const command of ['check', 'verify']) assert.ok(before[command] || !after[command], `${command} passes ${what}`);
}

describe('in any scene', () => {
  let publisher;
  before(function () {
    needsSigningTools(this);
    requires(this, 'symbolic links');
    publisher = sshPublisher();
  });
  const isList = ({ kind }) => kind === 'gnu' || kind === 'bsd';
  const damaged = scenes.filter(({ damage, signature }) => /changed|unpacked/.test(damage) || signature === 'bad');

  it('the surfaces agree, and none passes a damaged file', async () => {
    const seen = new Set();
    const agrees = fc.asyncProperty(scenes, async (scene) => {
      const built = build(scene, publisher);
      const ofList = await verdictsOnChecksumFile(scene, built);
      assert.equal(new Set(Object.values(ofList)).size, 1, JSON.stringify(ofList));
      seen.add(ofList.check);
      // A page has no entry for a renamed file, so with --ignore-missing nobody asked about that file.
      const isAskedAbout = scene.kind !== 'page' || scene.damage === 'changed' || !scene.ignoreMissing;
      if (built.isDamaged && isAskedAbout) assert.notEqual(ofList.check, 'ok');
      const isSound =
        scene.damage === 'none' && scene.signature !== 'bad' && (!scene.usesKey || scene.signature === 'good');
      if (isSound) assert.equal(ofList.check, 'ok');
      if (!scene.isCopy) {
        const ofFolder = (await checkJson(built.folder, ...built.flags, '.')).verdict;
        if (built.isDamaged && isAskedAbout && scene.damage !== 'unpacked') assert.notEqual(ofFolder, 'ok');
        if (isList(scene) && scene.neighbour !== 'agreeable checksum file') assert.equal(ofFolder, ofList.check);
      }
      if (!isList(scene) || !built.subject) return;

      const ofFile = await verdictsOnFile(built);
      assert.equal(new Set(Object.values(ofFile)).size, 1, JSON.stringify(ofFile));
      // An unpacked file has no entry, and another checksum file may rightly vouch for it.
      if (scene.damage !== 'unpacked') assert.equal(ofFile.verify, ofList.check);
      else if (scene.neighbour !== 'agreeable checksum file') assert.notEqual(ofFile.verify, 'ok');
    });
    await fc.assert(agrees, runs(45));
    assert.deepEqual(seen, new Set(['ok', 'failed', 'incomplete']));
  });

  it('adding an unsigned file never turns a failure under --key into a pass', async () => {
    const planted = fc.constantFrom('MD5SUMS', 'SHA512SUMS.txt', 'own', 'tool.js.gz (12 MB)', 'tool.js.gz ', 'sig');
    const holds = fc.asyncProperty(damaged, planted, async (scene, name) => {
      const built = build({ ...scene, usesKey: true }, publisher);
      const { folder, base = folder, subject = '', listName } = built;
      const before = await passes(built);
      const files = {
        MD5SUMS: { MD5SUMS: `${md5('evil')}  ${subject}\n` },
        own: { [`${subject}.sha256`]: sha256('evil') },
        sig: { [`${listName}.minisig`]: 'junk' },
        'SHA512SUMS.txt': { 'SHA512SUMS.txt': `SHA256 (${subject}) = ${sha256('evil')}\n` },
      }[name] ?? { [name]: 'good' };
      // A good copy under nearly the listed name is a signed file, if the listed name itself is absent.
      fc.pre(!name.startsWith('tool') || scene.damage === 'changed');
      for (const each of new Set([folder, base])) writeFiles(each, files);
      assertNoNewPass(before, await passes(built), `with ${name}`);
    });
    await fc.assert(holds, runs(30));
  });

  it('making any input unreadable never turns a failure into a pass', async () => {
    const holds = fc.asyncProperty(damaged, fc.nat(), async (scene, choice) => {
      const built = build({ ...scene, isCopy: false }, publisher);
      const before = await passes(built);
      const names = readdirSync(built.folder, { recursive: true, encoding: 'utf8' }).filter((name) => name !== 'data');
      const name = names.sort()[choice % names.length];
      makeUnreadable(path.join(built.folder, name));
      assertNoNewPass(before, await passes(built), `without ${name}`);
    });
    await fc.assert(holds, runs(40));
  });

  it('cutting a line short never turns a failure into a pass', async () => {
    const unsigned = scenes
      .filter(isList)
      .map((scene) => ({ ...scene, signature: 'none', usesKey: false, isCopy: false }));
    const holds = fc.asyncProperty(
      unsigned,
      fc.integer({ min: 1, max: 90 }),
      fc.boolean(),
      async (scene, length, isLast) => {
        const built = build({ ...scene, damage: 'changed', ignoreMissing: false }, publisher);
        const cut = built.text.replace(
          /^.*tool\.js\.gz.*\n/m,
          (text) => text.trimEnd().slice(0, length) + (isLast ? '' : '\n'),
        );
        // `tool.js` would be a whole name.
        fc.pre(!/tool\.js\n?$/.test(cut) || scene.kind === 'bsd');
        writeFileSync(path.join(built.folder, built.listName), cut);
        assert.deepEqual(await passes(built), { check: false, verify: false }, cut);
        assert.equal((await cli(built.folder, ['-c', '--strict', built.listName])).status, 1);
      },
    );
    await fc.assert(holds, runs(40));
  });

  it('-c never passes where sha256sum -c --strict finds a file that differs', async function () {
    needs(this, 'sha256sum');
    const names = fc.constantFrom(
      'tool.js.gz',
      './tool.js.gz',
      'link/../tool.js.gz',
      'sub/../tool.js.gz',
      'sub//x',
      'link/x',
    );
    const entries = fc.array(fc.tuple(names, fc.constantFrom('good', 'good', 'evil', 'deep')), {
      minLength: 1,
      maxLength: 3,
    });
    const seen = new Set();
    const holds = fc.asyncProperty(scenes, entries, async (scene, entries) => {
      const { folder } = build({ ...scene, kind: 'gnu', signature: 'none', isCopy: false }, publisher);
      writeFiles(folder, { 'sub/x': 'good', 'sub/in/x': 'deep', 'sub/tool.js.gz': 'deep' });
      symlinkSync('sub/in', path.join(folder, 'link'));
      writeFiles(folder, { list: entries.map(([name, content]) => line(content, name)).join('') });
      const flags = ['-c', '--strict', ...(scene.ignoreMissing ? ['--ignore-missing'] : []), 'list'];
      const theirs = outcomeOf('sha256sum', flags, { cwd: folder });
      const ours = await cli(folder, flags);
      if (theirs.status !== 0) assert.equal(ours.status, 1, theirs.stdout + theirs.stderr);
      seen.add(ours.status);
    });
    await fc.assert(holds, runs(40));
    assert.equal(seen.size, 2);
  });

  it('update never loses a right hash, and what it reports as fine passes check', async () => {
    const flags = fc.constantFrom([], [], ['-a', 'blake3'], ['-a', 'sha256'], ['--new-only', '-a', 'blake3']);
    const seen = new Set();
    const holds = fc.asyncProperty(scenes, flags, async (scene, flags) => {
      const { folder, target, listName, text } = build({ ...scene, signature: 'none', isCopy: false }, publisher);
      const { status, stdout } = await cli(folder, ['update', ...flags, target]);
      const after = readFileSync(path.join(folder, listName), 'utf8');
      const [otherLine, subjectLine] = ['other.js', 'tool.js.gz'].map((name) =>
        text.split('\n').find((own) => own.includes(name)),
      );
      assert.ok(after.includes(otherLine), after);
      if (scene.damage === 'none') assert.ok(after.includes(subjectLine), after);
      if (scene.damage === 'renamed' && scene.kind !== 'page') assert.ok(after.includes(sha256('good')), after);
      assert.ok(!existsSync(path.join(folder, `.hashwright-resume-${listName}`)) || status !== 0);
      seen.add(status);
      if (status !== 0 || (flags.includes('--new-only') && scene.damage !== 'none')) return;
      const checked = await cli(folder, ['check', ...(isList(scene) ? ['--audit'] : []), target]);
      assert.equal(checked.status, 0, stdout + checked.stdout + checked.stderr);
    });
    await fc.assert(holds, runs(35));
    assert.ok(seen.has(0) && seen.has(1));
  });
});

describe('in any layout', () => {
  for (const layout of Object.keys(LAYOUTS)) {
    it(`the surfaces agree on a file and on its folder: ${layout}`, async () => {
      for (const isDamaged of [false, true]) {
        const { folder: root, subject } = buildLayout(layout, isDamaged);
        const host = confine(backend, new Ledger(backend.disk), [root], 1 << 20);
        const verdicts = {
          check: (await checkJson(root, '.')).verdict,
          checkSubfolder: (await checkJson(root, 'd')).verdict,
          verifyFolder: (await api.verifyFolder(root)).verdict,
          verify: JSON.parse((await cli(root, ['verify', '--json', subject])).stdout).verdict,
          verifyFile: (await api.verifyFile(path.join(root, subject), undefined, { root })).verdict,
          statusBar: (await verifyFile(root, subject, { root, isAutomatic: true }, host)).verdict,
        };
        assert.deepEqual(
          new Set(Object.values(verdicts)),
          new Set([isDamaged ? 'failed' : 'ok']),
          JSON.stringify(verdicts),
        );
      }
    });
  }
});
