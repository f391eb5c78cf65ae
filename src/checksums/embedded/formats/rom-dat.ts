// Reads catalogues of ROMs and disc images, in Logiqx XML or ClrMamePro text format. Both consist of games that contain
// files.
import { t } from '@vscode/l10n';
import { formatCount } from '../../../common/text';
import { syntaxProblems } from '../data/tree';
import type { EmbeddedContext, EmbeddedFormat, EmbeddedContent } from '../format';
import { Records } from '../records';
import { SourceValue, type SourceText } from '../source';
import { xmlDialect } from '../xml/dialect';
import type { XmlElement } from '../xml/tree';

const HASHES = ['crc', 'crc32', 'md5', 'sha1', 'sha256'];

export const logiqx = xmlDialect({
  name: 'ROM DAT',
  roots: 'datafile|mame|softwarelist',
  read: (root, records, context) => readGames(root.children, records, context),
});

export const clrMamePro: EmbeddedFormat = {
  name: 'ROM DAT',
  matchesName: () => false,
  head: /^\s*(?:clrmamepro|emulator|game|machine) \(\s+\w+ /,
  isChecksumFile: true,
  maxAutoSize: 8 << 20,
  async read(source, context) {
    const { blocks, errorAt } = parseBlocks(source);
    const records = new Records(source, context.signal);
    const reading = await readGames(blocks, records, context);
    const problems = [...syntaxProblems(source, 'ClrMamePro', errorAt), ...records.problems];
    return reading && { ...reading, entries: records.entries, problems, embedding: {} };
  },
};

async function readGames(
  games: readonly XmlElement[],
  records: Records,
  { siblings }: EmbeddedContext,
): Promise<Pick<EmbeddedContent, 'notes' | 'isDocument'> | undefined> {
  const present = new Set(await siblings.names());
  let undumped = 0;
  let hasFiles = false;
  for (const game of games) {
    // A game's files are either in a folder named after the game, or next to the catalogue.
    const title = game.attributes.get('name')?.text ?? '';
    for (const file of filesOf(game)) {
      const { attributes } = file;
      hasFiles = true;
      if ((attributes.get('status') ?? attributes.get('flags'))?.text === 'nodump') {
        undumped++;
        continue;
      }
      const name = attributes.get('name');
      const hashes = HASHES.flatMap((label) => {
        const value = attributes.get(label);
        return value?.text ? { label, value } : [];
      });
      const folder = present.has(title) && title !== name?.text ? title : undefined;
      const ifDiffers =
        file.name === 'disk' ? t('This hash is for the data inside a CHD file, not for the file itself.') : undefined;
      await records.add({ ...file, name, folder, size: attributes.get('size'), hashes, ifDiffers });
    }
  }
  const notes =
    undumped > 0 ? [t('Files listed without a hash were not checked ({0} in total).', formatCount(undumped))] : [];
  return hasFiles ? { notes, isDocument: true } : undefined;
}

/**
 * Returns a game's ROMs and disks. A ROM without a name is skipped, because it only says how to load the previous one.
 */
function filesOf({ children }: XmlElement): XmlElement[] {
  return children.flatMap((child) => {
    if (child.name !== 'rom' && child.name !== 'disk') return filesOf(child);
    return child.attributes.has('loadflag') && !child.attributes.has('name') ? [] : child;
  });
}

/**
 * Parses text such as `game ( name "A" rom ( name a.bin size 1 ) )` into elements. A block's key-value pairs become its
 * attributes.
 */
function parseBlocks(source: SourceText): { blocks: XmlElement[]; errorAt: number | undefined } {
  const blocks: XmlElement[] = [];
  const open: (XmlElement & { attributes: Map<string, SourceValue> })[] = [];
  let key: { text: string; from: number } | undefined;
  let errorAt: number | undefined;
  for (const { 0: token, 1: quoted, index } of source.text.matchAll(/"([^"\r\n]*)"|\S+/g)) {
    const parent = open.at(-1);
    const end = index + token.length;
    if (token === '(' && key) {
      const block = {
        name: key.text,
        attributes: new Map<string, SourceValue>(),
        children: [],
        from: key.from,
        to: end,
      };
      (parent?.children ?? blocks).push(block);
      open.push(block);
    } else if (token === ')' && parent) {
      parent.to = end;
      open.pop();
    } else if (!key) {
      key = { text: token.toLowerCase(), from: index };
      continue;
    } else if (parent) {
      const margin = quoted === undefined ? 0 : 1;
      parent.attributes.set(key.text, new SourceValue(source, quoted ?? token, index + margin, end - margin));
    } else errorAt ??= index;
    key = undefined;
  }
  return { blocks, errorAt: errorAt ?? open.at(-1)?.from ?? key?.from };
}
