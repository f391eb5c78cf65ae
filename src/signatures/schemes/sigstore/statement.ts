// Reads which files a bundle is about. For an attestation, these are the subjects of its in-toto statement.
import { t } from '@vscode/l10n';
import { isObject } from '../../../common/collections';
import { toHex } from '../../../digests/bytes';
import { SignatureError } from '../../content';
import type { SignedContent } from './bundle';
import { asObject, invalidField, objectsAt, parseJson, stringAt, type JsonObject } from './json';

export const IN_TOTO = 'application/vnd.in-toto+json';
const STATEMENT_TYPES = ['https://in-toto.io/Statement/v0.1', 'https://in-toto.io/Statement/v1'];
/**
 * The accepted hash algorithms, which have the same names in in-toto and in Hashwright. A weaker hash, such as SHA-1,
 * never links an attestation to a file.
 */
const STRONG_HASHES = ['sha256', 'sha512', 'sha384'];
const MAX_SUBJECTS = 10_000;
const MAX_NAME_LENGTH = 1000;

export interface SignedSubject {
  /** The name as written in the statement, such as `dist/tool.zip` or `pkg:npm/tool@1.0.0`. */
  readonly name: string | undefined;
  /** The names that the file is likely to have on disk. */
  readonly fileNames: readonly string[];
  /** Set if the name is a plain path into a subfolder, such as `dist/tool.zip`. */
  readonly path?: string | undefined;
  /** The subject's hashes, in lowercase hex. Only strong hashes are kept, so this may be empty. */
  readonly hashes: readonly { readonly algorithm: string; readonly hex: string }[];
}

export interface AttestationStatement {
  readonly subjects: readonly SignedSubject[];
  /** Set for an attestation: what kind of claim it makes about its subjects. */
  readonly predicateType?: string;
}

/**
 * Returns the statement in a bundle's content. A detached signature has no subjects. For an invalid statement, a
 * `SignatureError` is returned instead of thrown, so that the file's other bundles are still checked.
 */
export function statementIn(content: SignedContent): AttestationStatement | SignatureError {
  try {
    return readStatement(content);
  } catch (error) {
    if (error instanceof SignatureError) return error;
    throw error;
  }
}

function readStatement(content: SignedContent): AttestationStatement {
  if (content.kind === 'detached') return { subjects: [] };
  if (content.kind === 'hash') {
    const hashes = [{ algorithm: content.algorithm, hex: toHex(content.digest) }];
    return { subjects: [{ name: undefined, fileNames: [], hashes }] };
  }
  if (content.payloadType !== IN_TOTO)
    throw new SignatureError(
      t('This signature is for data of the type {0}, not for a file.', content.payloadType.slice(0, 100)),
    );
  const statement = asObject(parseJson(content.payload), 'payload');
  if (!STATEMENT_TYPES.includes(stringAt(statement, '_type'))) throw invalidField('_type');
  const subjects = objectsAt(statement, 'subject', MAX_SUBJECTS).map(readSubject);
  if (subjects.length === 0) throw invalidField('subject');
  return { subjects, predicateType: stringAt(statement, 'predicateType').slice(0, MAX_NAME_LENGTH) };
}

function readSubject({ name: given, digest }: JsonObject): SignedSubject {
  if (!isObject(digest)) throw invalidField('digest');
  const hashes = STRONG_HASHES.filter((algorithm) => algorithm in digest).map((algorithm) => ({
    algorithm,
    hex: stringAt(digest, algorithm).toLowerCase(),
  }));
  // in-toto writes `_` for a subject without a name.
  const name = typeof given === 'string' && given !== '' && given !== '_' ? given.slice(0, MAX_NAME_LENGTH) : undefined;
  if (name === undefined) return { name, fileNames: [], hashes };
  return { name, fileNames: fileNamesOf(name), path: subfolderPathIn(name), hashes };
}

function subfolderPathIn(name: string): string | undefined {
  const parts = name.replace(/^\.[\\/]/, '').split(/[\\/]/);
  return parts.length > 1 && parts.every((part) => /^[^:\0]*[^:\0. ]$/.test(part)) ? parts.join('/') : undefined;
}

/**
 * Returns the likely file names for a subject. For example, `pkg:npm/%40scope/tool@1.0.0` is `scope-tool-1.0.0.tgz`
 * from `npm pack`, and `tool-1.0.0.tgz` from the registry.
 */
function fileNamesOf(name: string): string[] {
  const [, scope, tool, version] = /^pkg:npm\/(?:(?:%40|@)([^/]+)\/)?([^/@]+)@([^/?#]+)$/.exec(name) ?? [];
  if (tool === undefined) return [name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)];
  const tarball = `${tool}-${version ?? ''}.tgz`;
  return scope === undefined ? [tarball] : [`${scope}-${tarball}`, tarball];
}
