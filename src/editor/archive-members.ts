// Shows a text member of an archive as a read-only document, so that it can be opened and compared.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { archiveHolding, openArchive } from '../archives';
import { formatSize } from '../common/text';
import { readAtMost, statIfPresent } from '../engine/disk/disk';
import type { Place, Places } from './engines/places';

const SCHEME = 'hashwright-archive';
const LARGEST_SHOWN = 32 << 20;

/** It is the query of a member's URI. The stamp gives a changed archive new documents. */
interface Address {
  readonly archive: string;
  readonly path: string;
  readonly stamp: string;
}

/** The URI that opens a row's path, which may be that of a member. */
export async function uriToOpen(place: Place, path: string): Promise<vscode.Uri> {
  const { disk } = place.backend;
  const archive = (await statIfPresent(disk, path)) ? undefined : await archiveHolding(disk, path);
  if (archive === undefined) return place.uriOf(path);
  const address: Address = { archive: place.uriOf(archive).toString(), path, stamp: (await disk.stat(archive)).stamp };
  return place.uriOf(path).with({ scheme: SCHEME, query: JSON.stringify(address) });
}

export function showArchiveMembers(places: Places): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent(uri, token) {
      const address = JSON.parse(uri.query) as Address;
      const archiveUri = vscode.Uri.parse(address.archive);
      const place = places.of(archiveUri);
      const controller = new AbortController();
      token.onCancellationRequested(() => {
        controller.abort();
      });
      const { disk } = await openArchive(place.backend, place.pathOf(archiveUri), [], { signal: controller.signal });
      if ((await disk.stat(address.path)).size > LARGEST_SHOWN)
        throw new Error(
          t('A member that is larger than {0} is not shown. Unpack it to open it.', formatSize(LARGEST_SHOWN)),
        );
      const bytes = await readAtMost(disk.read(address.path), LARGEST_SHOWN);
      return vscode.workspace
        .decode(bytes, { uri })
        .then(undefined, () => t('This member is not a text file. Unpack it to open it.'));
    },
  });
}
