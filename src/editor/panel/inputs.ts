import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatCount } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import type { ByteRange, Engine, Parameters } from '../../engine/engine';
import { describeLeftOut } from '../../engine/filter';
import { hashBytes, hashOneFile } from '../../engine/hashing';
import { trackReads } from '../../freshness/tracking';
import { hashFolder } from '../../integrity/collection';
import { contentReaderFor } from '../../verify';
import { baseName, describeText, isSameUri, parentOf, unsavedNote } from '../documents';
import type { FileSystemContexts } from '../engines/file-system-context';
import { chosenFilter } from '../settings';
import type { CardInput } from './card-item';

/** A key or a seed, with the card settings that it implies. */
export interface KeySettings {
  readonly parameters: Parameters;
  readonly fixed: NonNullable<CardInput['fixed']>;
  readonly isSecret: boolean;
}

export function describeFolder(uri: vscode.Uri): string {
  const folder = parentOf(uri);
  if (uri.query !== '') return `${uri.scheme}:`;
  return (
    vscode.workspace.workspaceFolders?.find((root) => isSameUri(root.uri, folder))?.name ??
    vscode.workspace.asRelativePath(folder)
  );
}

export function fileInput(
  fileSystems: FileSystemContexts,
  uri: vscode.Uri,
  { range, keying }: { range?: ByteRange | undefined; keying?: KeySettings | undefined } = {},
): CardInput {
  const fileSystem = fileSystems.of(uri);
  const path = fileSystem.pathOf(uri);
  const extent =
    range &&
    (range.length === undefined
      ? t('from byte {0} to the end', formatCount(range.start))
      : t('{0} bytes from byte {1}', formatCount(range.length), formatCount(range.start)));
  return {
    title: baseName(uri),
    subtitle: extent ?? describeFolder(uri),
    source: 'file',
    subject: { uri, fileSystem },
    isPlainFile: !range && !keying,
    isRestorable: !keying,
    range,
    ...(keying && { fixed: keying.fixed, isSecret: keying.isSecret }),
    hash: (algorithms, { signal, onProgress }) =>
      hashOneFile(fileSystem.rereadingBackend().engine, path, algorithms, {
        signal,
        range,
        parameters: keying?.parameters,
        onProgress: (_, bytesDone, size) => {
          onProgress(bytesDone / size);
        },
      }),
    readContent: (range ?? keying) ? undefined : contentReaderFor(fileSystem.rereadingBackend().engine, path),
    lacks: (algorithms) => fileSystem.backend.engine.lacks(algorithms),
    async observe() {
      const state = await fileSystem.ledger.observe(path);
      const info = await statIfPresent(fileSystem.backend.disk, path);
      return {
        state,
        size: range?.length ?? (info && Math.max(0, info.size - (range?.start ?? 0))),
      };
    },
    notes: () => [unsavedNote(uri) ?? []].flat(),
  };
}

/** Returns an input that computes one hash over all the names and contents in a folder. */
export function folderInput(fileSystems: FileSystemContexts, uri: vscode.Uri): CardInput {
  const fileSystem = fileSystems.of(uri);
  let notes: string[] = [];
  return {
    title: baseName(uri),
    subtitle: describeFolder(uri),
    source: 'folder',
    subject: { uri, fileSystem },
    isRestorable: true,
    fixed: { label: t('Folder {0}', '{0}'), algorithms: ['blake3'] },
    async hash(_, work) {
      const { backend, listings, files: read } = trackReads(fileSystem.rereadingBackend());
      const { digest, size, files, leftOut } = await hashFolder(backend, fileSystem.pathOf(uri), {
        ...work,
        filter: chosenFilter(backend.disk.path),
      });
      notes = [
        t(
          'This is one hash of the names and contents of all the files in the folder ({0} in total).',
          formatCount(files),
        ),
        ...describeLeftOut(leftOut),
      ];
      return { size, digests: { blake3: digest }, state: [...listings, ...read.values()] };
    },
    lacks: () => Promise.resolve([]),
    notes: () => notes,
  };
}

export function bytesInput(
  engine: Engine,
  title: string,
  subtitle: string,
  bytes: Uint8Array,
  keying?: KeySettings,
): CardInput {
  return {
    title,
    subtitle,
    source: 'text',
    ...(keying && { fixed: keying.fixed, isSecret: keying.isSecret }),
    hash: (algorithms, { signal, onProgress }) =>
      hashBytes(engine, bytes, algorithms, {
        signal,
        parameters: keying?.parameters,
        onProgress: (bytesDone) => {
          onProgress(bytesDone / bytes.length);
        },
      }),
    lacks: (algorithms) => engine.lacks(algorithms),
  };
}

export function textInput(engine: Engine, title: string, text: string, keying?: KeySettings): CardInput {
  return bytesInput(engine, title, describeText(text), new TextEncoder().encode(text), keying);
}

/** Returns the input for a file, or for the text of a document that has no file. */
export async function inputFor(
  fileSystems: FileSystemContexts,
  uri: vscode.Uri,
  keying?: KeySettings,
): Promise<CardInput> {
  if (fileSystems.isOnFileSystem(uri)) return fileInput(fileSystems, uri, { keying });
  const text = (await vscode.workspace.openTextDocument(uri)).getText();
  const input = textInput(fileSystems.defaultBackend().engine, baseName(uri), text, keying);
  return { ...input, subject: { uri, fileSystem: fileSystems.of(uri) } };
}
