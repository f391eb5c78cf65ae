// Reads Metalink 3 and Metalink 4 (RFC 5854). Piece hashes are ignored, because the hashes of the whole file cover
// them.
import { xmlDialect } from '../xml/dialect';
import { childNamed, descendants } from '../xml/tree';

export const metalink = xmlDialect({
  name: 'Metalink',
  roots: 'metalink',
  fileNames: /\.(?:metalink|meta4)$/i,
  async read(root, records) {
    for (const file of descendants(root, 'file')) {
      const hashes = (childNamed(file, 'verification') ?? file).children.flatMap(({ name, attributes, text }) =>
        name === 'hash' && text ? { label: attributes.get('type')?.text ?? '', value: text } : [],
      );
      await records.add({ ...file, name: file.attributes.get('name'), size: childNamed(file, 'size')?.text, hashes });
    }
    return {};
  },
});
