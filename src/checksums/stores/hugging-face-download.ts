// Reads a download from Hugging Face that was made with `--local-dir`. For each file, `download/NAME.metadata` has the
// revision on its first line and the hash on its second.
import { t } from '@vscode/l10n';
import { firstFew } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import { hashFromId, noteNotDownloaded, readTree } from './hugging-face';
import { unfinishedNote, type Store, type StoreContents } from './store';

const SUFFIX = '.metadata';

export const huggingFaceDownload: Store = {
  name: 'Hugging Face download',
  subfolders: [],
  mayBeAt: (names) => names.has('.cache') || names.has('.huggingface'),
  async read(contents) {
    // Version 0.23 of the client used `.huggingface`.
    for (const home of ['.cache/huggingface', '.huggingface']) await readHome(contents, home);
  },
};

async function readHome(contents: StoreContents, home: string): Promise<void> {
  const records = (await contents.walk(`${home}/download`)).map(({ name }) => name);
  const revisions = new Set<string>();
  for (const record of records.filter((name) => name.endsWith(SUFFIX))) {
    const name = record.slice(0, -SUFFIX.length);
    const text = await contents.readText(`${home}/download/${record}`);
    const [revision = '', id] = (text ?? '').split('\n').map((line) => line.trim());
    const hash = hashFromId(id?.replaceAll('"', ''));
    if (hash && !contents.has(name)) contents.add({ ...hash, name });
    if (hash) revisions.add(revision);
    else if (text !== undefined) contents.addProblem(`${home}/download/${record}`, t('This entry has no hash.'));
  }
  // A file that has lost its metadata record can still be checked against the tree, if the revision is unambiguous.
  const trees = await contents.list(`${home}/trees`);
  const [tree, other] = trees.filter((name) => revisions.size === 0 || revisions.has(name.replace('.json', '')));
  const missing: string[] = [];
  if (tree !== undefined && other === undefined)
    for (const [name, hash] of await readTree(contents, `${home}/trees/${tree}`)) {
      if (contents.has(name) || name.split(/[\\/]/).includes('..')) continue;
      if (await statIfPresent(contents.context.disk, contents.pathOf(name))) contents.add({ ...hash, name });
      else missing.push(name);
    }
  noteNotDownloaded(contents, missing);
  const unfinished = records.filter((name) => name.endsWith('.incomplete'));
  if (unfinished.length > 0) contents.notes.push(unfinishedNote(firstFew(unfinished)));
  if (records.length + trees.length > 0) contents.metadata.push(`${home}/`);
}
