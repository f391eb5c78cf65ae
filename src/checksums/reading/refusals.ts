import { t } from '@vscode/l10n';
import { looksLikeSigstoreJson } from '../../signatures/sigstore-files';
import { isChecksumFileName } from './file-name';
import type { ChecksumText } from './checksum-text';

const HEAD_LINES = 40;

/** Matches the names of lock files. Their hashes are of packages in a registry, or of unpacked trees. */
const LOCK_FILE =
  /^(?:\.?(?:package-lock|npm-shrinkwrap|packages\.lock|conda-lock|pnpm-lock)\.(?:json|ya?ml)|(?:yarn|cargo|poetry|uv|pdm|pixi|pipfile|composer|gemfile|podfile|pubspec|flake|mix|bun|deno|renv|chart|gradle|stack\.yaml|module\.bazel)\.lock|bun\.lockb|pylock(?:\.\w+)?\.toml|\.terraform\.lock\.hcl|package\.resolved)$/i;

const MTREE_LINE = /^\/set .*\btype=|^(?=.* type=(?:file|dir)\b).* (?:mode|time|uid|\w+digest)=/m;

/** Matches the start of each kind of report that Hashwright writes. */
export const REPORT_MARK =
  /^<!-- Hashwright report, version \d+ -->|^\W*name\W+status\W.*\bHashwright report version\b/m;

/** Returns why a file that may look like a checksum file is not a supported one, or `undefined` if it can be read. */
export function refusalOf(checksumText: ChecksumText): string | undefined {
  if (/\.ffp(?:\.txt)?$|(?:^|[-_ ])ffp\.txt$/i.test(checksumText.fileName))
    return decodedAudioMessage(t('FLAC fingerprint'));
  if (/\.st5(?:\.txt)?$/i.test(checksumText.fileName)) return decodedAudioMessage('shntool');
  const head = Array.from({ length: HEAD_LINES }, (_, line) => checksumText.text(line).slice(0, 400))
    .join('\n')
    .trimStart();
  const markup = head.replace(/^(?:<\?xml[^>]*>\s*|<!--[^]*?-->\s*)+/, '');
  if (
    /^<(?:!doctype html|html|head|body|title|meta|script|error)[\s>]/i.test(markup) ||
    /^<h1>\s*(?:\d{3}|not found)/i.test(markup)
  )
    return /\.html?$/i.test(checksumText.fileName) && !isChecksumFileName(checksumText.fileName.replace(/\.\w+$/, ''))
      ? t('This web page has no integrity attribute or CSP hash to check.')
      : t('This is a web page, not a checksum file. Download the checksum file again.');
  if (
    /^(?:[45]\d\d:? [A-Za-z][a-zA-Z ]+|<a href="[^"]*">[\w ]+<\/a>\.|Not Found|Forbidden|HTTP\/[\d.]+ [3-5]\d\d[^]*)\s*$/.test(
      head,
    )
  )
    return t('This is a web page, not a checksum file. Download the checksum file again.');
  if (looksLikeSigstoreJson(head))
    return t(
      'This is a Sigstore signature, not a checksum file. Save the signed file in the same folder, and verify that file.',
    );
  if (head.startsWith('version https://git-lfs'))
    return t('This is a Git LFS pointer, not the file itself. Run git lfs pull.');
  if (/^\$cksum = \{/m.test(head))
    return t("This is CPAN's CHECKSUMS file, a Perl program, which Hashwright does not read.");
  if (/^\S+ v\S+ h1:/.test(head))
    return t("This is Go's go.sum file. Its hashes are for modules, not files, so Hashwright cannot check them.");
  if (head.startsWith('#mtree') || (head.includes('type=') && MTREE_LINE.test(head))) return mtreeMessage();
  if (/^\/\S* \d+ \d+ [0-9a-f]{32,128} 0\d{5,6} \S+ \S+ [01] [01] /m.test(head))
    return t('This is the output of rpm --dump, which Hashwright does not read. Use rpm --verify.');
  if (head.includes('--hash=') && /^[\w.[\],-]+==\S+.*\s+(?:\\\s+)?--hash=/m.test(head)) return lockFileMessage();
  if (REPORT_MARK.test(head)) return t('This is a report of an earlier verification, not a checksum file.');
  return undefined;
}

/** Returns why a file with this name is not read at all, or `undefined` if it can be read. */
export function refusalOfName(fileName: string): string | undefined {
  if (LOCK_FILE.test(fileName)) return lockFileMessage();
  return /(?:^|\.)mtree(?:\.gz)?$/i.test(fileName) ? mtreeMessage() : undefined;
}

function lockFileMessage(): string {
  return t(
    "This is a package manager's lock file, which Hashwright does not read. To check a downloaded package, paste its hash.",
  );
}

function mtreeMessage(): string {
  return t('This is an mtree specification, which Hashwright does not read. Use mtree or bsdtar.');
}

export function decodedAudioMessage(kind: string): string {
  return t('A {0} is computed from the decoded audio, not from the file, so Hashwright cannot check it.', kind);
}

export function certificateFingerprintMessage(): string {
  return t('This fingerprint does not match the file, but it may be the fingerprint of a certificate.');
}
