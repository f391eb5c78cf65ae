// Reads a web page: the files that its `integrity` attributes pin, and the inline code that its Content Security Policy
// allows by hash.
import { t } from '@vscode/l10n';
import { isWithin } from '../../../engine/disk/disk';
import type { EmbeddedFormat } from '../format';
import { findBlockedResources } from '../html/external';
import { readInline } from '../html/inline';
import { readIntegrity } from '../html/integrity';
import { hashesOf, policiesOf } from '../html/policy';
import { charsetOf, tagsOf } from '../html/tags';
import { SourceText } from '../source';

/** A browser looks for the encoding declaration only in this many bytes at the start. */
const CHARSET_SCAN_LENGTH = 1024;

export const page: EmbeddedFormat = {
  name: 'HTML',
  matchesName: (fileName) => /\.html?$/i.test(fileName),
  quickTest: /integrity["']?\s{0,8}[=:]|content-security-policy/i,
  maxAutoSize: 2 << 20,
  charsetOf: async ({ text }) => charsetOf(await tagsOf(new SourceText(text.slice(0, CHARSET_SCAN_LENGTH)))),
  defaultCodePage: 'windows1252',
  async read(source, given) {
    // If the base folder does not contain the page, treat it as a copy of the site with the page at its root.
    const isElsewhere = given.base !== undefined && !isWithin(given.disk.path, given.base, given.folder);
    const context = isElsewhere ? { ...given, folder: given.base ?? given.folder } : given;
    const tags = await tagsOf(source, context.signal);
    const { policies, problems } = policiesOf(source, tags);
    const external = await readIntegrity(source, tags, policies, context);
    const inline = readInline(tags, policies, context.isEncodingCertain);
    const entries = [...external.entries, ...inline.entries];
    const hashes = hashesOf(policies);
    if (entries.length + hashes.length + problems.length === 0) return undefined;
    return {
      entries,
      problems: [...problems, ...findBlockedResources(tags, policies), ...inline.problems],
      notes: isElsewhere
        ? [t('The page is outside the base folder, so its files were looked up in the base folder.')]
        : [],
      embedding: {
        base: context.folder,
        requiresAllFiles: true,
        isSource: true,
        inlineHashes: hashes.filter(({ expected }) => !external.digests.has(expected)),
      },
    };
  },
};
