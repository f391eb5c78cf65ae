import { t } from '@vscode/l10n';
import { noDigestMessage, noNameMessage, type RawEntry } from '../../raw-entry';
import { digestsIn, containsDigest } from '../../free-form/digests';
import { mentionFromUrl, mentionsIn } from '../../free-form/mentions';
import type { EntryExtras } from '../../entry';
import { hasExtension, isBlank, looksLikeBareName } from '../../heuristics';
import { QUOTED, inFolder, forbidding } from '../../name-codecs';
import { labelsIn, parseAlgorithmHint, type AlgorithmHint } from '../../algorithm-hint';
import {
  unknownAlgorithmMessage,
  wrongColumnsMessage,
  type Format,
  type LineParser,
  type ParsedLines,
} from '../format';
import { splitCells, splitValues, type Cell } from './cells';
import { readColumns, type Columns, type DigestColumn } from './columns';

const SEPARATORS = ['|', '\t', ',', ';'];
const SAMPLE_SIZE = 20;

/** Tables whose header names the columns: PowerShell's CSV, a spreadsheet's, an archive's report, and Markdown's. */
export const table: Format = {
  name: 'table',
  isTable: true,
  read(line, at, checksumText) {
    if (/^sep=.\s*$/.test(line)) return {};
    const separators = line.length > 4096 ? [] : SEPARATORS.filter((separator) => line.includes(separator));
    if (separators.length === 0 || containsDigest(line)) return undefined;
    for (const separator of separators) {
      const textsAt = (row: number): string[] =>
        splitCells(checksumText.text(row), row, separator).map(({ text }) => text);
      const sample = (): string[][] =>
        Array.from({ length: SAMPLE_SIZE }, (_, index) => at + 1 + index)
          .filter((row) => checksumText.text(row).length <= 4096 && !isBlank(checksumText.text(row)))
          .map(textsAt)
          .filter(({ length }) => length > 1);
      const columns = readColumns(textsAt(at), sample);
      if (columns) return { next: rowsOf(columns, textsAt(at), separator) };
    }
    return undefined;
  },
};

function rowsOf(columns: Columns, titles: readonly string[], separator: string): LineParser {
  const { digestColumns: pairings, algorithm, size, identifiers } = columns;
  const used = new Set([...pairings.flatMap(({ digest, name }) => [digest, name]), algorithm, size]);
  const isMarkdown = separator === '|';
  const unquoted = forbidding(new RegExp(`["${separator}]`));
  const hasOtherColumns = titles.some((title, index) => title !== '' && !used.has(index));

  const next: LineParser = (line, at, checksumText) => {
    // An empty row has either no quotes or pairs of them, so a single quote character is a truncated row.
    if (line === '"') return { problem: wrongColumnsMessage(), next };
    if (isBlank(line)) return isMarkdown && line.trim() === '' ? {} : { next };
    const cells = splitCells(line, at, separator);
    const isHeader = (): boolean =>
      (isMarkdown
        ? isBlank(checksumText.text(at + 1)) && checksumText.text(at + 1).includes('-')
        : !mentionsIn(line).some(({ look }) => look === 'file')) &&
      table.read(line, at, checksumText, undefined) !== undefined;
    const hasDigests = pairings.some(({ digest }) => /[\w+/]{8}/.test(cells[digest]?.text ?? ''));
    if (cells.length === 1 || /^\s*#+\s/.test(line) || (!/[0-9a-f]{32}/i.test(line) && isHeader())) return undefined;
    // This is a line in another format, whose file name happens to contain the separator.
    if (!hasDigests && cells.length !== titles.length && containsDigest(line)) return undefined;

    const label = cells[algorithm ?? -1]?.text.replace(/[`*]/g, '');
    const stated = label ? parseAlgorithmHint(label) : undefined;
    if (label && !stated) return { problem: unknownAlgorithmMessage(label), next };
    const parts = pairings.map((pairing) => readDigestColumn(cells, pairing, pairing.algorithmHint ?? stated));
    const rawEntries = parts.flatMap(({ rawEntries: rawEntries = [] }) => rawEntries);
    const isStray = cells.some(
      (cell, index) => !used.has(index) && !identifiers.includes(index) && containsDigest(cell.text),
    );
    const isEmbedded = new Set(rawEntries.map(({ name }) => name?.start)).size > 1;
    const bytes = cells[size ?? -1];
    const common = isEmbedded ? { isEmbedded, isUnique: true } : hasOtherColumns && { isUnique: true };
    return {
      rawEntries: rawEntries.map((rawEntry) => ({
        ...rawEntry,
        size: bytes && /^\d+$/.test(bytes.text) && !isEmbedded ? bytes : undefined,
        extras: common ? { ...rawEntry.extras, ...common } : rawEntry.extras,
      })),
      problem: parts.find(({ problem }) => problem)?.problem ?? (isStray ? noNameMessage() : undefined),
      next,
    };
  };

  function readDigestColumn(
    cells: readonly Cell[],
    pairing: DigestColumn,
    algorithmHint: AlgorithmHint | undefined,
  ): ParsedLines {
    const digest = cells[pairing.digest];
    const name = cells[pairing.name ?? -1];
    if (!digest || !name)
      return (digest ?? name)?.text || pairing === pairings[0] ? { problem: wrongColumnsMessage() } : {};
    if (/^[-–—\s]*$/.test(digest.text)) {
      // A row may lack its second file, and a Markdown row may be a subheading.
      const isNoFile =
        /^[-–—\s]*$/.test(name.text) || (isMarkdown && !mentionsIn(name.text).some(({ look }) => look !== 'other'));
      return isNoFile ? {} : { problem: noDigestMessage() };
    }
    const found = /^\w+$/.test(digest.text) ? [] : digestsIn(digest.text).filter(({ isMalformed: fault }) => !fault);
    const digests = splitValues(digest);
    const names = splitValues(name);
    if (
      digests.length > 1 &&
      !isMarkdown &&
      (names.length > 1 || digests[0]?.text.length === digests[1]?.text.length)
    ) {
      if (digests.length !== names.length) return { problem: noNameMessage() };
      return {
        rawEntries: digests.map((digest, index) => ({
          digest,
          algorithmHint,
          ...named(names[index] ?? name, cells, pairing),
        })),
      };
    }
    const labels = found.length > 0 ? labelsIn(digest.text) : [];
    const rawEntries = found.map(({ start, end, text, algorithmHint: own }): RawEntry => ({
      digest: { line: digest.line, start: digest.start + start, end: digest.start + end },
      digestText: text,
      algorithmHint: own ?? labels.findLast((label) => label.end <= start)?.algorithmHint ?? algorithmHint,
    }));
    const file = named(name, cells, pairing);
    const isWhole = found.length > 0 && !digestsIn(digest.text).some(({ isMalformed: fault }) => fault);
    return {
      rawEntries: (isWhole ? rawEntries : [{ digest, algorithmHint }]).map((rawEntry) => ({ ...rawEntry, ...file })),
    };
  }

  function named(
    cell: Cell,
    cells: readonly Cell[],
    pairing: DigestColumn,
  ): Pick<RawEntry, 'name' | 'nameCodec' | 'extras'> {
    // In Markdown, a cell may be code, a link, or a name with remarks.
    const hasMarkup = isMarkdown && (!hasExtension(cell.text) || /[`*<]/.test(cell.text));
    const mentions = hasMarkup ? mentionsIn(cell.text) : [];
    const mention =
      mentionFromUrl(cell.text, pairing.isUrl) ??
      mentions.find(({ look, address }) => look === 'file' && address === undefined) ??
      mentions.find(({ look }) => look !== 'other') ??
      mentions[0];
    const { start, end } = mention ?? { start: 0, end: cell.text.length };
    const text = cell.text.slice(start, end);
    const folder = cells[pairing.folder ?? -1]?.text.replaceAll('`', '') ?? '';
    const nameCodec = mention?.nameCodec ?? (cell.isQuoted ? QUOTED : unquoted);
    const isDescription = pairing.isVague && !hasExtension(text) && !looksLikeBareName(text);
    const extras: EntryExtras = {
      ...(mention?.address !== undefined && { address: mention.address, isUnique: true }),
      ...(pairing.isSecondary && { isSecondary: true }),
      ...(isDescription && {
        refusal: { reason: t('No file has this name. It may be a description instead of a file name.') },
      }),
    };
    return {
      name: { line: cell.line, start: cell.start + start, end: cell.start + end },
      nameCodec: /^\.?[\\/]?$/.test(folder) ? nameCodec : inFolder(folder, nameCodec),
      extras: Object.keys(extras).length > 0 ? extras : undefined,
    };
  }
  return next;
}
