import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { readBytes, readRange } from '../../digests/bytes';
import { displayDigest } from '../../digests/encodings';
import type { ByteRange } from '../../engine/engine';
import { hashBytes } from '../../engine/hashing';
import { describeNoValue } from '../../engine/results';
import { copy } from '../clipboard';
import { activeFile, baseName, describeText } from '../documents';
import { inform } from '../messages';
import type { Input } from '../panel/card-item';
import { bytesInput, fileInput, inputFor, textInput, type Keying } from '../panel/inputs';
import { ask, choose, pickAlgorithm, pickFiles, targetFile } from '../pickers';
import type { Services } from '../services';
import { isUpperCase } from '../settings';

const MOST_SELECTION_CARDS = 50;

export async function hashText(services: Services): Promise<void> {
  await services.panel.addCard(await pickInput(services, t('Hash Text or Bytes'), undefined)).complete();
}

export async function hashRange({ places, panel }: Services, args: readonly unknown[]): Promise<void> {
  const uri = await targetFile(args, t('Hash'), (active) => places.hasFiles(active));
  await panel
    .addCard(fileInput(places, uri, { range: await askForRange(t('Hash a range of {0}', baseName(uri))) }))
    .complete();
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

/** Each selection is hashed on its own. */
export async function hashSelection({ places, panel }: Services): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const selections =
    editor?.selections.filter(({ isEmpty }) => !isEmpty).sort((a, b) => a.start.compareTo(b.start)) ?? [];
  if (!editor || selections.length === 0) throw new Error(t('Select some text first.'));
  const { document } = editor;
  const [{ engine }, version] = [places.forPrograms(), document.version];
  const texts = selections.map((selection) => document.getText(selection));
  const title = t('Hash Selection ({0})', describeText(texts.join(' ')));
  const { action } = await choose(title, [
    { label: t('Show in the panel'), action: 'show' },
    { label: t('Copy the digest'), action: 'copy' },
    { label: t('Replace the selection with its digest'), action: 'replace' },
  ]);
  if (action === 'show') {
    if (texts.length > MOST_SELECTION_CARDS)
      throw new Error(t('The panel shows at most {0} selections. Copy their digests instead.', MOST_SELECTION_CARDS));
    const inputs = selections.map(({ start }, index) =>
      textInput(
        engine,
        t('Selection at {0}', `${baseName(document.uri)}:${start.line + 1}:${start.character + 1}`),
        texts[index] ?? '',
      ),
    );
    await Promise.all(inputs.reverse().map((input) => panel.addCard(input).complete()));
    return;
  }

  const { id, label } = await pickAlgorithm(title);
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
    inform(`${t('{0} copied', label)} (${describeText(texts.join(' '))})`);
    return;
  }
  if (document.version !== version) throw new Error(t('The text changed meanwhile, so nothing was replaced.'));
  await editor.edit((edit) => {
    selections.forEach((selection, index) => {
      edit.replace(selection, digests[index] ?? '');
    });
  });
}

/** With a key, files and the selection are on offer too; without, they have commands of their own. */
export async function pickInput({ places }: Services, title: string, keying: Keying | undefined): Promise<Input> {
  const { engine } = places.forPrograms();
  const [active, editor] = [activeFile(), vscode.window.activeTextEditor];
  const bytes =
    (label: string, encoding: 'hex' | 'base64'): (() => Promise<Input>) =>
    async () =>
      bytesInput(engine, label, '', await ask({ title, prompt: label }, (text) => readBytes(text, encoding)), keying);
  const choices: [string, (() => Promise<Input>) | undefined][] = [
    [t('The active file'), keying && active && (() => inputFor(places, active, keying))],
    [
      t('The selection'),
      keying && editor && !editor.selection.isEmpty
        ? () =>
            Promise.resolve(textInput(engine, t('The selection'), editor.document.getText(editor.selection), keying))
        : undefined,
    ],
    [
      t('Typed text'),
      async () =>
        textInput(
          engine,
          t('Typed text'),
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
    [t('Another file…'), keying && (async () => inputFor(places, itemAt(await pickFiles(t('Hash')), 0), keying))],
  ];
  return (
    await choose(
      title,
      choices.flatMap(([label, get]) => (get ? [{ label, get }] : [])),
    )
  ).get();
}
