// Stores whose files are named by their hashes, laid out as their own clients do it.
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { digest, sha256, writeFiles, type Files } from './files';

export const REVISION = 'c0ffee'.padEnd(40, '0');
export const REPOSITORY = 'models--acme--tiny';
export const SNAPSHOT = `${REPOSITORY}/snapshots/${REVISION}`;
export const MODEL = { 'config.json': '{}\n', 'onnx/model.safetensors': 'weights' };

export const gitBlobId = (content: string) => digest('sha1', `blob ${content.length}\0${content}`);
export const idOf = (name: string) => (name.endsWith('.json') ? gitBlobId(MODEL[name]) : sha256(MODEL[name]));

const TREE = JSON.stringify({
  format_version: 1,
  files: {
    'config.json': { size: 3, blob_id: idOf('config.json') },
    'onnx/model.safetensors': { size: 7, blob_id: gitBlobId('pointer'), lfs_sha256: sha256('weights'), lfs_size: 7 },
    'tf_model.h5': { size: 1, blob_id: gitBlobId('x') },
  },
});

export function writeHuggingFaceCache(folder: string, { hasLinks = true, hasTree = true } = {}) {
  writeFiles(folder, {
    'CACHEDIR.TAG': '',
    [`.locks/${REPOSITORY}/x.lock`]: '',
    [`${REPOSITORY}/refs/main`]: REVISION,
    ...(hasTree && { [`${REPOSITORY}/trees/${REVISION}.json`]: TREE }),
  });
  for (const [name, content] of Object.entries(MODEL)) {
    const blob = `${REPOSITORY}/blobs/${idOf(name)}`;
    const link = path.join(folder, SNAPSHOT, name);
    writeFiles(folder, { [hasLinks ? blob : `${SNAPSHOT}/${name}`]: content });
    mkdirSync(path.dirname(link), { recursive: true });
    if (hasLinks) symlinkSync(path.relative(path.dirname(link), path.join(folder, blob)), link);
  }
  return folder;
}

export function huggingFaceDownload(model: Files = MODEL, ids = idOf): Files {
  const records = Object.keys(model).map((name) => [
    `.cache/huggingface/download/${name}.metadata`,
    `${REVISION}\n${ids(name)}\n1700000000.5\n`,
  ]);
  return { ...model, ...Object.fromEntries(records) };
}

export function withTree(files: Files): Files {
  return { ...files, [`.cache/huggingface/trees/${REVISION}.json`]: TREE };
}

export function ollamaModels(): Files {
  const descriptor = (type: string, content: string) => ({
    mediaType: `application/vnd.${type}`,
    digest: `sha256:${sha256(content)}`,
    size: content.length,
  });
  const manifest = {
    schemaVersion: 2,
    config: descriptor('docker.container.image.v1+json', '{}'),
    layers: [descriptor('ollama.image.model', 'weights'), descriptor('ollama.image.template', 'prompt')],
  };
  const blobs = ['{}', 'weights', 'prompt'].map((content) => [`blobs/sha256-${sha256(content)}`, content]);
  return { 'manifests/registry.ollama.ai/library/tiny/1b': JSON.stringify(manifest), ...Object.fromEntries(blobs) };
}
