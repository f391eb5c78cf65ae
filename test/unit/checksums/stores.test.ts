import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { checkJson, statusesOf, verdictOn } from '../../support/command-line';
import { backdate, folderWith, sha256, writeFiles } from '../../support/files';
import { needs, tool } from '../../support/programs';
import { huggingFaceDownload, idOf, MODEL, ollamaModels, REPOSITORY, SNAPSHOT } from '../../support/stores';
import { withTree, writeHuggingFaceCache } from '../../support/stores';

const WEIGHTS = 'onnx/model.safetensors';
const BLOB = `${REPOSITORY}/blobs/${idOf(WEIGHTS)}`;

/** The verdict of an audit, and each file that does not match. */
async function faultsIn(folder: string, ...args: string[]) {
  const json = await checkJson(folder, '--audit', ...(args.length > 0 ? args : ['.']));
  return [
    json.verdict,
    ...Object.entries(statusesOf(json)).flatMap(([name, status]) => (status === 'ok' ? [] : `${name} ${status}`)),
  ];
}

describe("Hugging Face's cache", () => {
  for (const hasTree of [true, false]) {
    it(`is reported by the names in the snapshot, ${hasTree ? 'with' : 'without'} a tree`, async function () {
      requires(this, 'symbolic links');
      const folder = writeHuggingFaceCache(folderWith(), { hasTree });
      assert.deepEqual(await faultsIn(folder), ['ok']);
      assert.match((await checkJson(folder, '.')).notes.join(), /undamaged, but not who made it/);
      assert.equal((await verdictOn(path.join(folder, SNAPSHOT), WEIGHTS)).verdict, 'ok');

      writeFiles(folder, { [BLOB]: 'WEIGHTS' });
      assert.deepEqual(await faultsIn(folder), ['failed', `${SNAPSHOT}/${WEIGHTS} mismatch`]);
      assert.deepEqual(await faultsIn(path.join(folder, SNAPSHOT)), ['failed', `${WEIGHTS} mismatch`]);
      for (const name of [BLOB, `${SNAPSHOT}/${WEIGHTS}`])
        assert.equal((await verdictOn(folder, name)).verdict, 'failed');
      rmSync(path.join(folder, BLOB));
      assert.deepEqual(await faultsIn(folder), ['incomplete', `${SNAPSHOT}/${WEIGHTS} missing`]);
    });
  }

  it('fails a link that leads to the wrong blob', async function () {
    requires(this, 'symbolic links');
    const folder = writeHuggingFaceCache(folderWith());
    const link = path.join(folder, SNAPSHOT, 'config.json');
    rmSync(link);
    symlinkSync(`../../blobs/${idOf(WEIGHTS)}`, link);
    assert.deepEqual(await faultsIn(folder), ['failed', `${SNAPSHOT}/config.json mismatch`]);
  });

  it('is checked by its tree where there are no links, and cannot pass without one', async () => {
    const folder = writeHuggingFaceCache(folderWith({ [`${BLOB}.incomplete`]: 'wei' }), { hasLinks: false });
    const { verdict, notes } = await checkJson(folder, '.');
    assert.equal(verdict, 'ok');
    assert.match(notes.join(), /not been downloaded: tf_model\.h5.*unfinished downloads.*model\.safetensors/);
    writeFiles(folder, { [`${SNAPSHOT}/config.json`]: '[]\n' });
    assert.deepEqual(statusesOf(await checkJson(folder, SNAPSHOT)), { 'config.json': 'mismatch', [WEIGHTS]: 'ok' });

    const { problems } = await checkJson(writeHuggingFaceCache(folderWith(), { hasLinks: false, hasTree: false }), '.');
    assert.match(problems[0].message, /config\.json: The cache has no hash for this file/);
  });
});

describe('a download from Hugging Face to a folder', () => {
  it('is checked by its records, or else by its tree', async () => {
    const folder = folderWith(withTree(huggingFaceDownload()));
    assert.deepEqual(await faultsIn(folder), ['ok']);
    rmSync(path.join(folder, 'config.json'));
    rmSync(path.join(folder, `.cache/huggingface/download/${WEIGHTS}.metadata`));
    writeFiles(folder, { [WEIGHTS]: 'WEIGHTS' });
    assert.deepEqual(await faultsIn(folder), ['failed', 'config.json missing', `${WEIGHTS} mismatch`]);
    assert.equal((await verdictOn(folder, WEIGHTS)).verdict, 'failed');
  });

  it('does not pass with a damaged record', async () => {
    const folder = folderWith({
      ...huggingFaceDownload(MODEL),
      '.cache/huggingface/download/config.json.metadata': 'c0ff',
    });
    assert.equal((await checkJson(folder, '.')).verdict, 'incomplete');
  });
});

describe("Ollama's models", () => {
  it('are reported by model and part', async () => {
    const folder = folderWith(ollamaModels());
    assert.deepEqual(await faultsIn(folder), ['ok']);
    rmSync(path.join(folder, `blobs/sha256-${sha256('prompt')}`));
    const stray = `blobs/sha256-${sha256('stray')}`;
    writeFiles(folder, { [`blobs/sha256-${sha256('weights')}`]: 'wei', [stray]: 'STRAY' });
    assert.deepEqual(await faultsIn(folder), [
      'failed',
      'tiny:1b (model) mismatch',
      'tiny:1b (template) missing',
      `${stray} mismatch`,
    ]);
  });

  it('do not pass with a manifest that is damaged, or that gives another size', async () => {
    const name = 'manifests/registry.ollama.ai/library/tiny/1b';
    const manifest = ollamaModels()[name] as string;
    const verdictWith = async (text: string) =>
      (await checkJson(folderWith({ ...ollamaModels(), [name]: text }), '.')).verdict;
    assert.equal(await verdictWith(manifest.slice(0, 50)), 'incomplete');
    assert.equal(await verdictWith(manifest.replace('"size":7', '"size":8')), 'failed');
  });
});

describe('an OCI image layout', () => {
  it('that umoci made and skopeo copied is checked from its index down', async function () {
    needs(this, 'umoci', 'skopeo');
    const folder = folderWith({ 'root/hello': 'hello' });
    tool(folder, 'umoci', 'init', '--layout', 'made');
    tool(folder, 'umoci', 'new', '--image', 'made:v1');
    tool(folder, 'tar', '-cf', 'layer.tar', 'root');
    tool(folder, 'umoci', 'raw', 'add-layer', '--image', 'made:v1', 'layer.tar');
    tool(folder, 'skopeo', '--insecure-policy', 'copy', 'oci:made:v1', 'oci:copy:v2');
    assert.deepEqual([await faultsIn(folder, 'made'), await faultsIn(folder, 'copy')], [['ok'], ['ok']]);

    const { config, layers } = JSON.parse(tool(folder, 'skopeo', 'inspect', '--raw', 'oci:copy:v2'));
    const blobOf = ({ digest }) => path.join(folder, 'copy/blobs', digest.replace(':', '/'));
    writeFileSync(blobOf(layers[0]), readFileSync(blobOf(layers[0])).reverse());
    rmSync(blobOf(config));
    assert.deepEqual(await faultsIn(folder, 'copy'), ['failed', 'v2 (config) missing', 'v2 (layer 1) mismatch']);
    rmSync(path.join(folder, 'made/index.json'));
    assert.equal((await checkJson(folder, 'made')).verdict, 'incomplete');
  });
});

describe('Git LFS', () => {
  for (const version of ['2', '4']) {
    it(`objects are named by the index, in version ${version}, and so are the files made from them`, async function () {
      needs(this, 'git', 'git-lfs');
      requires(this, 'permissions');
      const folder = backdate(
        folderWith({ 'big/a.bin': 'first', 'big/b.bin': 'the second' }),
        1,
        'big/a.bin',
        'big/b.bin',
      );
      for (const command of [
        'init -q',
        'lfs install --local',
        'lfs track *.bin',
        'add .',
        `update-index --index-version ${version}`,
      ])
        tool(folder, 'git', ...command.split(' '));
      const check = () => faultsIn(folder, '--exclude', '.gitattributes', '.');
      assert.deepEqual([await check(), (await checkJson(folder, '.')).counts.ok], [['ok'], 4]);

      const id = sha256('the second');
      const object = path.join(folder, '.git/lfs/objects', id.slice(0, 2), id.slice(2, 4), id);
      rmSync(object);
      writeFileSync(object, 'the sec');
      const { mtime } = statSync(path.join(folder, 'big/a.bin'));
      writeFiles(folder, { 'big/a.bin': 'FIRST' });
      assert.deepEqual((await check()).sort(), ['big/a.bin skipped', 'big/b.bin (LFS object) mismatch', 'failed']);
      utimesSync(path.join(folder, 'big/a.bin'), mtime, mtime);
      assert.equal((await verdictOn(folder, 'big/a.bin')).verdict, 'failed');
      // Its intact object has the listed hash, which is no sign of a mix-up.
      const damaged = (await checkJson(folder, '.')).entries.find(({ name }) => name === 'big/a.bin');
      assert.deepEqual([damaged.status, damaged.note], ['mismatch', undefined]);
    });
  }
});

describe('an Ollama store that has lost all its blobs', () => {
  it('keeps the folder around it from passing, whatever the store is called', async () => {
    const manifests = Object.entries(ollamaModels()).filter(([name]) => name.startsWith('manifests/'));
    const store = Object.fromEntries(manifests.map(([name, content]) => [`copy/${name}`, content]));
    const others = { a: 'a', SHA256SUMS: `${sha256('a')}  a\n`, 'deploy/manifests/prod/eu/web/pod.yaml': 'kind: Pod' };
    assert.equal((await checkJson(folderWith(others), '.')).verdict, 'ok');
    const { verdict, counts } = await checkJson(folderWith({ ...others, ...store }), '.');
    assert.deepEqual([verdict, counts.missing], ['incomplete', 3]);
  });
});
