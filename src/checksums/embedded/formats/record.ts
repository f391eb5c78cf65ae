// Reads the `RECORD` file of an installed Python package or an unpacked wheel. Each line is
// `path,ALGORITHM=DIGEST,size`.
import { t } from '@vscode/l10n';
import { Pacer } from '../../../common/pace';
import { formatCount } from '../../../common/text';
import { findAlgorithm } from '../../../digests/catalogue';
import { unknownAlgorithmMessage, wrongColumnsMessage } from '../../reading/formats/format';
import { splitCells, type Cell } from '../../reading/formats/table/cells';
import type { Entry } from '../../reading/entry';
import type { Problem } from '../../reading/list';
import { entryFor } from '../entries';
import type { EmbeddedFormat } from '../format';
import { BASE64_URL, LOWER_HEX, readWrittenDigest } from '../notations';
import { SourceValue } from '../source';

/** Matches the files that never have a digest. */
const EXEMPT = /\.py[co]$|\.dist-info[\\/]RECORD(?:\.jws|\.p7s)?$/;

export const record: EmbeddedFormat = {
  name: 'Python RECORD',
  matchesName: (fileName, folderName) => fileName === 'RECORD' && folderName.endsWith('.dist-info'),
  isChecksumFile: true,
  maxAutoSize: 8 << 20,
  async read(source, { disk, folder, base = disk.path.dirname(folder), signal }) {
    const entries: Entry[] = [];
    const problems: Problem[] = [];
    const valueOf = ({ text, line, start, end }: Cell): SourceValue =>
      new SourceValue(source, text, source.offsetOf(line, start), source.offsetOf(line, end));
    let unhashed = 0;
    await new Pacer(signal).each(source.lines().slice().entries(), ([line, text]) => {
      const addProblem = (message: string): void => void problems.push({ line, message });
      const cells = splitCells(text, line, ',');
      const [path, digest, size] = cells;
      if (cells.every((cell) => cell.text === '')) return;
      if (!path?.text || !digest || !size || cells.length > 3) return addProblem(wrongColumnsMessage());
      if (!/^\d*$/.test(size.text)) return addProblem(t('The size is not a number.'));
      if (digest.text === '') return void (unhashed += Number(!EXEMPT.test(path.text)));
      const [label = ''] = digest.text.split('=', 1);
      const algorithm = findAlgorithm(label);
      if (!algorithm || label === digest.text) return addProblem(unknownAlgorithmMessage(label));
      // The format requires Base64, but Debian's packaging tools have written hex.
      const isHex = digest.text.length - label.length - 1 === algorithm.length * 2;
      const notation = isHex ? LOWER_HEX : BASE64_URL;
      entries.push(
        entryFor(readWrittenDigest(valueOf(digest), algorithm, notation, [label.length + 1, digest.text.length]), {
          // Whitespace around a name is part of the name.
          name: path.isQuoted ? path.text.replaceAll('""', '"') : text.slice(0, text.indexOf(',')),
          nameSpan: path,
          digestSpan: digest,
          extent: { line, start: 0, end: text.length },
          size: size.text === '' ? undefined : valueOf(size),
        }),
      );
    });
    const notes =
      unhashed > 0 ? [t('Files listed without a hash were not checked ({0} in total).', formatCount(unhashed))] : [];
    return { entries, problems, notes, embedding: { base, requiresAllFiles: true } };
  },
};
