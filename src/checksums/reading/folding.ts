// Finds runs of lines with the same format, as in a tool's long output. Such lines are only counted, and become entries
// when one is requested.
import { firstAtLeast, memoized } from '../../common/collections';
import type { Pacer } from '../../common/pace';
import { isHex } from '../../digests/encodings';
import { hasExtraTextInName } from './suspicious-names';
import type { LineRun } from './entry-table';
import type { Format } from './formats/format';
import { MAX_ENTRY_LENGTH } from './heuristics';
import type { Entry } from './entry';
import type { ChecksumText } from './checksum-text';
import { ESCAPABLE, LEADING } from './name-codecs';

/**
 * Returns two patterns for a template. `any` matches one line that can join a run, provided that its name has no extra
 * text. `plain` matches consecutive lines whose names clearly have none.
 */
const patternsFor = memoized((key: string) => {
  const [before, after, forbidden] = key.split('\n');
  // Exclude names with `..` or a drive-relative path, which the system may resolve differently than their text
  // suggests.
  const start = String.raw`(?![\s*-]|\.\.|.:[^\\/])`;
  const part = String.raw`[\w.+@~%-]+`;
  return {
    any: new RegExp(
      String.raw`^${before}${start}(?!.*[\\/]\.\.)[^\0-\x1f\u2028\u2029${forbidden}]{1,1024}(?<!\s)${after}$`,
    ),
    plain: new RegExp(
      String.raw`(?:${before}${start}(?:(?![sS][hH][aA])(?:${part}/(?!\.\.))+${part}|[a-zA-Z_][\w-]*\.\w+|\d+(?:[\w-]*\.(?![bB][yY])[a-zA-Z]{2}[^\WbBoO]\w*)?|[\w.+@~%-]{12}${part})${after}(?:\n|$)){0,64}`,
      'y',
    ),
  };
});

/**
 * Returns the run of lines after `model` that have the same template. `model` must be the only entry on its line, and
 * `format` must be the first format that would accept such a line.
 */
export async function findRunAfter(
  checksumText: ChecksumText,
  model: Entry,
  format: Format,
  pacer: Pacer,
): Promise<LineRun | undefined> {
  const { algorithm, isStated, written, nameCodec, extras, nameSpan, firstLine, lastLine } = model;
  const isPlain = algorithm.form === 'hex' && written.length === 2 * algorithm.length && isHex(written);
  if (!isPlain || extras || !nameSpan || firstLine !== lastLine || ![ESCAPABLE, LEADING].includes(nameCodec))
    return undefined;
  const template = format.template?.(model, checksumText.text(firstLine));
  if (!template) return undefined;

  const { any, plain } = patternsFor([template.before, template.after, template.forbidden].join('\n'));
  const fits = (line: string): boolean =>
    any.test(line) &&
    checksumText.isVerbatim(line) &&
    !hasExtraTextInName({ name: line.slice(...template.name), written, isStated }, 'clear');
  let end = firstLine + 1;
  while (end < checksumText.lines.length) {
    const { text, starts } = checksumText.lines.view(end, end + 64);
    plain.lastIndex = starts[0] ?? 0;
    if ((starts.at(-1) ?? 0) - plain.lastIndex < MAX_ENTRY_LENGTH) plain.test(text);
    const count = firstAtLeast(starts, Math.min(plain.lastIndex, text.length), Number);
    if (count === 0 && !fits(checksumText.lines.at(end) ?? '')) break;
    end += Math.min(count || 1, starts.length - 1);
    if (pacer.isDue(16)) await pacer.pause();
  }
  // Leave the last line to be parsed normally, because the lines after it can add to its entry.
  const count = end - firstLine - 2;
  return count > 0 ? { count, template, lines: checksumText.lines } : undefined;
}
