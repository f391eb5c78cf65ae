// Reads generic JSON and YAML documents.
import { isChecksumFileName } from '../../reading/file-name';
import { containsDigest } from '../../reading/free-form/digests';
import type { Entry } from '../../reading/entry';
import { MAX_ENTRY_LENGTH } from '../../reading/heuristics';
import { collectEntries } from '../data/collect';
import { parseJson } from '../data/json';
import type { Parser } from '../data/tree';
import { parseYaml } from '../data/yaml';
import type { EmbeddedFormat } from '../format';
import type { SourceText } from '../source';

/** Matches a digest that is a whole value. A digest after the `@` of an image or an action does not match. */
const BARE = String.raw`(?<![\w@/+\\.-]|@sha256:)(?:[0-9a-f]{32,128}(?:-\d+)?|[\w+/\\-]{22,128}==?)(?![^\s"',}\]\\])`;
/** Matches anything like a digest that has an algorithm as its key or label. */
const LABELLED = String.raw`(?<!@)(?:md5|sha-?\d{1,3}|blake[23]b?|crc\d\d\w{0,4}|xxh\d{1,3})(?:-|["']?:[\s"'>|-]{0,40})(?=[\w+/\\-]{0,24}\d)[\w+/\\-]{8}`;
const DIGEST_HINT = new RegExp(`${BARE}|${LABELLED}`, 'i');

/** Matches the start of JSON in a Markdown code fence, as copied from a chat or a web page. */
const FENCE = /^\s*(?:```|~~~)\w*[ \t]*[\r\n]+(?=\s*[[{])/;

export const json: EmbeddedFormat = { ...dataFormat('JSON', /\.jsonc?$/i, parseInsideFence, 2 << 20), head: FENCE };
export const yaml = dataFormat('YAML', /\.ya?ml$/i, parseYaml, 256 << 10);

function dataFormat(name: string, extension: RegExp, parse: Parser, maxAutoSize: number): EmbeddedFormat {
  return {
    name,
    matchesName: (fileName) => extension.test(fileName),
    quickTest: DIGEST_HINT,
    maxAutoSize,
    async read(source, context) {
      const tree = await parse(source);
      if (!tree) return undefined;
      const { entries, problems, notes } = await collectEntries(source, tree.root, context);
      // Fall back to free-form text only if the file may be meant as a checksum file, because that reader pairs any hex
      // value with any nearby name.
      const mayBeText = tree.root.kind === 'text' || tree.problems.length > 0 || isChecksumFileName(context.fileName);
      if (mayBeText && entries.every(({ extras }) => extras?.pin?.skip?.kind === 'unnamed')) return undefined;
      const lost = tree.problems.flatMap((problem) => [
        problem,
        ...linesWithUnreadDigests(source, entries).map((line) => ({ ...problem, line })),
      ]);
      return { entries, problems: [...lost, ...problems], notes, isDocument: true, embedding: {} };
    },
  };
}

function parseInsideFence(source: SourceText): ReturnType<Parser> {
  const start = FENCE.exec(source.text)?.[0].length;
  const text = source.text.trimEnd();
  const isFenced = start !== undefined && /(?:```|~~~)$/.test(text.slice(-3));
  return isFenced ? parseJson(source, start, text.length - 3) : parseJson(source);
}

/**
 * Returns the lines that contain a digest but produced no entry. After a syntax error, a parser skips what it cannot
 * parse.
 */
function linesWithUnreadDigests(source: SourceText, entries: readonly Entry[]): number[] {
  const read = new Set(entries.map(({ digestSpan }) => digestSpan.line));
  const lines = source.lines().slice();
  return lines.flatMap((text, line) =>
    !read.has(line) && containsDigest(text.slice(0, MAX_ENTRY_LENGTH)) ? line : [],
  );
}
