// Reads the manifests of container images, which Ollama also uses for models. A descriptor gives a blob's hash and
// size.
import { t } from '@vscode/l10n';
import { isObject } from '../../common/collections';
import { type StoreContents, type StoredFile } from './store';

export interface Descriptor extends Pick<StoredFile, 'algorithm' | 'expected' | 'size'> {
  readonly mediaType: string;
  readonly annotations: Readonly<Record<string, unknown>>;
  /** The platform, such as `linux/amd64`. */
  readonly platform: string | undefined;
  /** Whether the content is at a URL or inside the descriptor, so that the store does not need to have it. */
  readonly isOptional: boolean;
}

/** Reads `sha256:HASH`, or the same with another separator. */
export function hashIn(text: unknown): Pick<StoredFile, 'algorithm' | 'expected'> | undefined {
  const pattern = /^(?:(sha256|blake3)[:/-]([0-9a-f]{64})|(sha512)[:/-]([0-9a-f]{128}))$/;
  const [, algorithm, expected] = (typeof text === 'string' ? pattern.exec(text) : undefined)?.filter(Boolean) ?? [];
  return algorithm && expected ? { algorithm, expected } : undefined;
}

/**
 * Parses `value`, which is a descriptor, an array of them, or `undefined`. A malformed descriptor is reported as a
 * problem of `owner`.
 */
export function descriptorsIn(contents: StoreContents, owner: string, value: unknown): Descriptor[] {
  return [value ?? []].flat().flatMap((item: unknown): Descriptor[] => {
    const { digest, size, mediaType, annotations, platform, urls, data } = isObject(item) ? item : {};
    const hash = hashIn(digest);
    if (!hash) {
      contents.addProblem(owner, t('This file refers to a blob without a valid hash.'));
      return [];
    }
    const { os, architecture, variant } = isObject(platform) ? platform : {};
    return [
      {
        ...hash,
        size: typeof size === 'number' ? size : undefined,
        mediaType: typeof mediaType === 'string' ? mediaType : '',
        annotations: isObject(annotations) ? annotations : {},
        platform: [os, architecture, variant].filter((part) => typeof part === 'string').join('/') || undefined,
        isOptional: (Array.isArray(urls) && urls.length > 0) || typeof data === 'string',
      },
    ];
  });
}
