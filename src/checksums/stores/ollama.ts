// Reads Ollama's `models` folder, in which `manifests/HOST/NAMESPACE/MODEL/TAG` lists the `blobs/sha256-HASH` files of
// each model.
import { t } from '@vscode/l10n';
import { firstFew } from '../../common/text';
import { descriptorsIn, hashIn } from './descriptors';
import { unfinishedNote, type Store } from './store';

/** The registries that Ollama downloads from by default. Their names identify a store that has lost all its blobs. */
const REGISTRIES = ['registry.ollama.ai', 'hf.co'];

export const ollama: Store = {
  name: 'Ollama',
  subfolders: ['blobs', 'manifests'],
  mayBeAt: (names, folderName) => names.has('manifests') || (folderName === 'models' && names.has('blobs')),
  async read(contents) {
    const blobs = await contents.list('blobs');
    const registries = await contents.list('manifests');
    if (!blobs.some(hashIn) && !registries.some((name) => REGISTRIES.includes(name))) return;
    const manifests = (await contents.walk('manifests')).filter(({ name }) => name.split('/').length === 4);
    for (const { name } of manifests) {
      const model = name.replace(/^registry\.ollama\.ai\/(?:library\/)?/, '').replace(/\/(?=[^/]*$)/, ':');
      const manifest = await contents.readJson(`manifests/${name}`, model);
      if (!manifest) continue;
      const descriptors = [manifest['layers'], manifest['config']].flatMap((own) =>
        descriptorsIn(contents, model, own),
      );
      if (descriptors.length === 0) contents.addProblem(model, t('No checksums were found in this file.'));
      for (const descriptor of descriptors) {
        const { algorithm, expected, mediaType } = descriptor;
        const part = /^application\/vnd\.ollama\.image\.(\w+)/.exec(mediaType)?.[1] ?? 'config';
        // Early versions had a colon in the name.
        const blob = blobs.includes(`${algorithm}:${expected}`)
          ? `${algorithm}:${expected}`
          : `${algorithm}-${expected}`;
        contents.add({ ...descriptor, name: `blobs/${blob}`, knownAs: `${model} (${part})` });
      }
    }
    for (const blob of blobs) {
      const hash = hashIn(blob);
      if (hash && !contents.has(`blobs/${blob}`)) contents.add({ ...hash, name: `blobs/${blob}` });
    }
    const unfinished = blobs.filter((blob) => blob.endsWith('-partial'));
    if (unfinished.length > 0) contents.notes.push(unfinishedNote(firstFew(unfinished)));
    contents.metadata.push('manifests/');
  },
};
