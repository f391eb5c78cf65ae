import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { readBytes, readRange } from '../../digests/bytes';
import { requireAlgorithm, type Algorithm } from '../../digests/catalogue';
import { displayDigest } from '../../digests/encodings';
import type { ByteRange } from '../../engine/engine';
import { hashBytes } from '../../engine/hashing';
import { describeNoValue } from '../../engine/results';
import { copy } from '../clipboard';
import { activeFile, baseName, describeText } from '../documents';
import { showInfo } from '../messages';
import type { CardInput } from '../panel/card-item';
import { bytesInput, fileInput, inputFor, textInput, type KeySettings } from '../panel/inputs';
import { ask, choose, pickAlgorithm, pickFiles, targetFile } from '../pickers';
import type { Services } from '../services';
import { isUpperCase } from '../settings';

const MAX_SELECTION_CARDS = 50;

export async function hashText(services: Services): Promise<void> {
  await services.panel.addCard(await pickInput(services, t('Hash Text or Bytes'), undefined)).ensureHashes();
}

export async function hashRange({ fileSystems, panel }: Services, args: readonly unknown[]): Promise<void> {
  const uri = await targetFile(args, t('Hash'), (active) => fileSystems.isOnFileSystem(active));
  await panel
    .addCard(fileInput(fileSystems, uri, { range: await askForRange(t('Hash a range of {0}', baseName(uri))) }))
    .ensureHashes();
}

export function askForRange(title: string): Promise<ByteRange> {
  return ask(
    {
      title,
      prompt: t('START-END (both included), START+LENGTH or START-. Numbers may be 0x hex or end in K, M or G.'),
      placeHolder: '0-1023',
    },
    readRange,
  );
}

/**
 * Parses a key binding's `args`, which is an algorithm or `{algorithm, action}`. If an algorithm is given, the user is
 * not prompted.
 */
function readSelectionArgument(argument: unknown): { algorithm?: Algorithm | undefined; action?: string | undefined } {
  const given = typeof argument === 'string' ? { algorithm: argument } : (argument ?? {});
  const { algorithm: name, action } = given as { algorithm?: string; action?: string };
  if (action !== undefined && !['show', 'copy', 'replace'].includes(action))
    throw new Error(t('The action must be show, copy or replace, not {0}.', action));
  if (name === undefined) return { action };
  return { algorithm: requireAlgorithm(name), action: action ?? 'copy' };
}

/** Hashes the selected text. Each selection is hashed separately. */
export async function hashSelection({ fileSystems, panel }: Services, [argument]: readonly unknown[]): Promise<void> {
  const given = readSelectionArgument(argument);
  const editor = vscode.window.activeTextEditor;
  const selections =
    editor?.selections.filter(({ isEmpty }) => !isEmpty).sort((a, b) => a.start.compareTo(b.start)) ?? [];
  if (!editor || selections.length === 0) throw new Error(t('Select some text first.'));
  const { document } = editor;
  const { engine } = fileSystems.defaultBackend();
  const version = document.version;
  const texts = selections.map((selection) => document.getText(selection));
  const title = t('Hash Selection ({0})', describeText(texts.join(' ')));
  const choices = [
    { label: t('Show in the panel'), action: 'show' },
    { label: t('Copy the hash'), action: 'copy' },
    { label: t('Replace the selection with its hash'), action: 'replace' },
  ];
  const action = given.action ?? (await choose(title, choices)).action;
  if (action === 'show') {
    if (texts.length > MAX_SELECTION_CARDS)
      throw new Error(t('The panel shows at most {0} selections. Copy their hashes instead.', MAX_SELECTION_CARDS));
    const inputs = selections.map(({ start }, index) =>
      textInput(
        engine,
        t('Selection at {0}', `${baseName(document.uri)}:${start.line + 1}:${start.character + 1}`),
        texts[index] ?? '',
      ),
    );
    const own = given.algorithm && { algorithms: [given.algorithm.id] };
    await Promise.all(inputs.reverse().map((input) => panel.addCard(input, own).ensureHashes()));
    return;
  }

  const { id, label } = given.algorithm ?? (await pickAlgorithm(title));
  const digests: string[] = [];
  for (const text of texts) {
    const {
      digests: { [id]: digest },
      noValue,
    } = await hashBytes(engine, new TextEncoder().encode(text), [id]);
    if (digest === undefined) throw new Error(describeNoValue(noValue?.[id]));
    digests.push(displayDigest(id, digest, isUpperCase()));
  }
  if (action === 'copy') {
    await copy(digests.join('\n'));
    showInfo(`${t('{0} copied', label)} (${describeText(texts.join(' '))})`);
    return;
  }
  if (document.version !== version)
    throw new Error(t('Nothing was replaced, because the text changed while it was being hashed.'));
  await editor.edit((edit) => {
    selections.forEach((selection, index) => {
      edit.replace(selection, digests[index] ?? '');
    });
  });
}

/**
 * Asks what to hash. Files and the selection are offered only with a key, because without one they have their own
 * commands.
 */
export async function pickInput(
  { fileSystems }: Services,
  title: string,
  keying: KeySettings | undefined,
): Promise<CardInput> {
  const { engine } = fileSystems.defaultBackend();
  const active = activeFile();
  const editor = vscode.window.activeTextEditor;
  const bytes =
    (label: string, encoding: 'hex' | 'base64'): (() => Promise<CardInput>) =>
    async () =>
      bytesInput(engine, label, '', await ask({ title, prompt: label }, (text) => readBytes(text, encoding)), keying);
  const choices: [string, (() => Promise<CardInput>) | undefined][] = [
    [t('The active file'), keying && active && (() => inputFor(fileSystems, active, keying))],
    [
      t('The selection'),
      keying && editor && !editor.selection.isEmpty
        ? () =>
            Promise.resolve(textInput(engine, t('The selection'), editor.document.getText(editor.selection), keying))
        : undefined,
    ],
    [
      t('Text'),
      async () =>
        textInput(
          engine,
          t('Text'),
          await ask({ title, prompt: t('Hashed as UTF-8, with no line break added') }, String),
          keying,
        ),
    ],
    [
      t('The clipboard'),
      async () => textInput(engine, t('The clipboard'), await vscode.env.clipboard.readText(), keying),
    ],
    [t('Bytes in hex'), bytes(t('Bytes in hex'), 'hex')],
    [t('Bytes in Base64'), bytes(t('Bytes in Base64'), 'base64')],
    [t('Another file…'), keying && (async () => inputFor(fileSystems, itemAt(await pickFiles(t('Hash')), 0), keying))],
  ];
  return (
    await choose(
      title,
      choices.flatMap(([label, get]) => (get ? [{ label, get }] : [])),
    )
  ).get();
}
