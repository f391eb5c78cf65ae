// Reads the `ITEM_files.xml` that the Internet Archive keeps with each item.
import { t } from '@vscode/l10n';
import { xmlDialect } from '../xml/dialect';
import { childNamed } from '../xml/tree';

const HASHES = ['md5', 'sha1', 'crc32'];

export const internetArchive = xmlDialect({
  name: 'Internet Archive',
  roots: 'files',
  fileNames: /_files\.xml$/i,
  async read({ children }, records) {
    const files = children.filter(({ name }) => name === 'file');
    if (!files.some(({ attributes }) => attributes.has('name') && attributes.has('source'))) return undefined;
    const notes: string[] = [];
    for (const file of files) {
      const name = file.attributes.get('name');
      // A file cannot contain its own hash, so the record for this document has a hash that is computed from the other
      // records.
      if (childNamed(file, 'summation')) {
        notes.push(
          t(
            "The hash listed for {0} was not checked, because it is not a hash of that file's content.",
            name?.text ?? '',
          ),
        );
        continue;
      }
      const hashes = file.children.flatMap(({ name: label, text }) =>
        HASHES.includes(label) && text ? { label, value: text } : [],
      );
      await records.add({ ...file, name, size: childNamed(file, 'size')?.text, hashes });
    }
    return { notes };
  },
});
