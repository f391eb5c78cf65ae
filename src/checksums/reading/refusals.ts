import { t } from '@vscode/l10n';
import { isChecksumFileName } from './file-name';
import type { Page } from './page';

const HEAD_LINES = 40;

/** Why a whole file is no list of digests of files' bytes, though it may look like one. */
export function refusalOf(page: Page): string | undefined {
  if (/\.ffp(?:\.txt)?$|(?:^|[-_ ])ffp\.txt$/i.test(page.fileName)) return ofDecodedAudio(t('FLAC fingerprint'));
  if (/\.st5(?:\.txt)?$/i.test(page.fileName)) return ofDecodedAudio('shntool');
  const head = Array.from({ length: HEAD_LINES }, (_, line) => page.text(line).slice(0, 400))
    .join('\n')
    .trimStart();
  const markup = head.replace(/^(?:<\?xml[^>]*>\s*|<!--[^]*?-->\s*)+/, '');
  if (
    /^<(?:!doctype html|html|head|body|title|meta|script|error>)/i.test(markup) ||
    /^<h1>\s*(?:\d{3}|not found)/i.test(markup)
  )
    return /\.html?$/i.test(page.fileName) && !isChecksumFileName(page.fileName.replace(/\.\w+$/, ''))
      ? t('This web page has no integrity attribute or CSP hash to check.')
      : t('This is a web page, not a checksum file. Download the checksum file again.');
  if (
    /^(?:[45]\d\d:? [A-Za-z][a-zA-Z ]+|<a href="[^"]*">[\w ]+<\/a>\.|Not Found|Forbidden|HTTP\/[\d.]+ [3-5]\d\d[^]*)\s*$/.test(
      head,
    )
  )
    return t('This is a web page, not a checksum file. Download the checksum file again.');
  if (head.startsWith('version https://git-lfs'))
    return t('This is a Git LFS pointer, not the file itself. Run git lfs pull.');
  if (/^\$cksum = \{/m.test(head))
    return t("This is CPAN's CHECKSUMS file, a Perl program, which Hashwright does not read.");
  if (/^\S+ v\S+ h1:/.test(head)) return t("This is Go's go.sum, whose digests are of modules and not of files.");
  return undefined;
}

export function ofDecodedAudio(kind: string): string {
  return t("A {0} value is of the decoded audio, not of the file's bytes, so it cannot be checked here.", kind);
}
