// The checksum file that `cargo vendor` writes in each crate. Its `package` field is the digest of the archive, which
// is no longer there.
import { t } from '@vscode/l10n';
import { requireAlgorithm } from '../../../digests/catalogue';
import { noDigestMessage } from '../../reading/raw-entry';
import { parseJson } from '../data/json';
import { field } from '../data/tree';
import { entryFor } from '../entries';
import type { EmbeddedFormat } from '../format';
import { LOWER_HEX, readWrittenDigest } from '../notations';

export const CARGO_CHECKSUMS = '.cargo-checksum.json';

export const cargo: EmbeddedFormat = {
  name: 'Cargo',
  matchesName: (fileName) => fileName === CARGO_CHECKSUMS,
  isChecksumFile: true,
  maxAutoSize: 4 << 20,
  async read(source, { folder, base = folder }) {
    const tree = await parseJson(source);
    const files = field(tree?.root, 'files');
    if (!tree || files?.kind !== 'map') return undefined;
    const entries = files.pairs.flatMap(([name, value]) =>
      value.kind === 'text'
        ? entryFor(readWrittenDigest(value, requireAlgorithm('sha256'), LOWER_HEX), {
            name: name.text,
            nameSpan: name.span,
            extent: source.span(name.from, value.to),
          })
        : [],
    );
    const lost = files.pairs.filter(([, value]) => value.kind !== 'text');
    return {
      entries,
      problems: [
        ...tree.problems,
        ...lost.map(([{ span }]) => ({ line: span.line, span, message: noDigestMessage() })),
      ],
      notes: [
        t(
          'The "package" hash is for the downloaded .crate file, not for a file in this folder, so it is not checked or updated.',
        ),
      ],
      embedding: {
        base,
        requiresAllFiles: true,
        fixAdvice: t('Cargo recommends [patch] over editing a vendored crate.'),
      },
    };
  },
};
