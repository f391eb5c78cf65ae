import type { NameSet } from '../../common/collections';
import type { ChecksumList } from '../reading/list';
import { gitLfsObjects, gitLfsRepository } from './git-lfs';
import { huggingFaceCache } from './hugging-face-cache';
import { huggingFaceDownload } from './hugging-face-download';
import { ociLayout } from './oci';
import { ollama } from './ollama';
import { StoreContents, type Store, type StoreContext } from './store';

const STORES: readonly Store[] = [
  huggingFaceCache,
  huggingFaceDownload,
  ollama,
  ociLayout,
  gitLfsRepository,
  gitLfsObjects,
];

/** Checks whether a folder with this name suggests that its parent is a store. */
export function isStoreSubfolder(name: string): boolean {
  return STORES.some(({ subfolders }) => subfolders.includes(name));
}

/** Reads each store whose root is `folder`. `names` are the names in that folder. */
export async function storesAt(
  context: StoreContext,
  folder: string,
  names: NameSet,
  isAutomatic: boolean,
): Promise<ChecksumList[]> {
  const lists: ChecksumList[] = [];
  const folderName = context.disk.path.basename(folder);
  for (const store of STORES) {
    if (!store.mayBeAt(names, folderName) || (isAutomatic && store.isSlow)) continue;
    const contents = new StoreContents(context, folder);
    await store.read(contents);
    const list = contents.toList(store.name);
    if (list) lists.push(list);
  }
  return lists;
}
