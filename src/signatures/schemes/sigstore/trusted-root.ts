// Loads the trusted root for a check: the user's own, or else the public one that comes with Hashwright.
import { t } from '@vscode/l10n';
import { messageOf } from '../../../common/errors';
import { DiskError } from '../../../engine/disk/disk';
import { describeError } from '../../../engine/results';
import { SignatureError, decodeNormalizedText } from '../../content';
import type { TrustedRootFile } from '../../signature';
import { formatDate } from '../../describe';
import type { Service } from './bundle';
import { parseDocuments } from './json';
import { sigstoreLibrary } from './library';
import type { TrustedRoot } from './verifier';

let cached: { file: TrustedRootFile; root: TrustedRoot } | undefined;

/**
 * Loads the user's trusted root, or the public root if `file` is `undefined`. Rejects with a `SignatureError` if the user's
 * file cannot be used, and never falls back to the public root.
 */
export async function loadTrustedRoot(file: TrustedRootFile | undefined): Promise<TrustedRoot> {
  const library = await sigstoreLibrary();
  if (!file) return library.publicRoot();
  if (cached?.file === file) return cached.root;
  const unusable = (reason: string): SignatureError =>
    new SignatureError(t('The Sigstore trusted root file {0} cannot be used: {1}', file.name, reason));
  const bytes = await file.read().catch((error: unknown) => {
    throw unusable(error instanceof DiskError ? describeError(error) : messageOf(error));
  });
  try {
    cached = { file, root: library.readTrustedRoot(parseDocuments(decodeNormalizedText(bytes))) };
    return cached.root;
  } catch (error) {
    const fault = error instanceof TypeError ? t('a part is missing') : messageOf(error);
    const detail = error instanceof SignatureError ? t('invalid JSON') : fault;
    throw unusable(t('This is not a Sigstore trusted_root.json file ({0}).', detail));
  }
}

export function describeUnknownService(service: Service, root: TrustedRoot, file: TrustedRootFile | undefined): string {
  const name = {
    certificateAuthority: t('certificate authority'),
    certificateLog: t('certificate transparency log'),
    transparencyLog: t('transparency log'),
    timestampAuthority: t('timestamp authority'),
  }[service];
  const date = formatDate(root.date);
  return file
    ? t(
        "The signature's {0} is not listed in {1} (dated {2}), or was not valid when the file was signed.",
        name,
        file.name,
        date,
      )
    : t(
        "Hashwright does not know the signature's {0}. Its list of Sigstore services is dated {1}, so this one may be newer or private. To check the signature, specify a trusted_root.json file that lists it.",
        name,
        date,
      );
}
