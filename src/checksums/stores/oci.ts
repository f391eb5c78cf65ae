// Reads an OCI image layout. `index.json` refers, through indexes and manifests, to the `blobs/ALGORITHM/HASH` files of
// each image.
import { t } from '@vscode/l10n';
import { descriptorsIn, hashIn, type Descriptor } from './descriptors';
import type { Store, StoreContents } from './store';

const INDEX = 'index.json';
/** The layout's metadata files. The last two are written by `docker save`. */
const METADATA = [INDEX, 'oci-layout', 'manifest.json', 'repositories'];
const LISTS_OTHERS = /(?:\.manifest|\.index|\.manifest\.list)\.v\d\+json$|^$/;

export const ociLayout: Store = {
  name: 'OCI image layout',
  subfolders: ['blobs'],
  mayBeAt: (names) => names.has('oci-layout') || (names.has(INDEX) && names.has('blobs')),
  async read(contents) {
    const present = new Set((await contents.walk('blobs')).map(({ name }) => name).filter(hashIn));
    const names = await contents.list('.');
    if (present.size === 0 && !names.includes('oci-layout')) return;
    if (!names.includes(INDEX)) contents.addProblem(INDEX, t('No such file.'));
    const index = await contents.readJson(INDEX);
    if (index && !('manifests' in index)) contents.addProblem(INDEX, t('No checksums were found in this file.'));
    for (const image of descriptorsIn(contents, INDEX, index?.['manifests'])) {
      const { 'io.containerd.image.name': name, 'org.opencontainers.image.ref.name': tag } = image.annotations;
      const title = [name, tag].find((text) => typeof text === 'string') ?? image.expected.slice(0, 12);
      await addImage(contents, present, image, title);
    }
    for (const blob of present) {
      const hash = hashIn(blob);
      if (hash && !contents.has(`blobs/${blob}`)) contents.add({ ...hash, name: `blobs/${blob}` });
    }
    contents.metadata.push(...METADATA);
  },
};

async function addImage(
  contents: StoreContents,
  present: ReadonlySet<string>,
  image: Descriptor,
  title: string,
): Promise<void> {
  const add = (descriptor: Descriptor, part: string): void => {
    if (!descriptor.isOptional || present.has(blobOf(descriptor)))
      contents.add({ ...descriptor, name: `blobs/${blobOf(descriptor)}`, knownAs: `${title} (${part})` });
  };
  const name = `blobs/${blobOf(image)}`;
  // Visit each manifest only once, because damaged manifests could refer to each other in a cycle.
  const isKnown = contents.has(name);
  add(image, 'manifest');
  if (isKnown || !LISTS_OTHERS.test(image.mediaType)) return;

  const manifest = (await contents.readJson(name, `${title} (manifest)`)) ?? {};
  for (const child of descriptorsIn(contents, title, manifest['manifests']))
    await addImage(contents, present, child, `${title} ${child.platform ?? child.expected.slice(0, 12)}`);
  for (const config of descriptorsIn(contents, title, manifest['config'])) add(config, 'config');
  descriptorsIn(contents, title, manifest['layers'] ?? manifest['blobs']).forEach((layer, index) => {
    const fileName = layer.annotations['org.opencontainers.image.title'];
    add(layer, typeof fileName === 'string' ? fileName : `layer ${index + 1}`);
  });
}

function blobOf({ algorithm, expected }: Descriptor): string {
  return `${algorithm}/${expected}`;
}
