// Reads values from untrusted JSON. Each function throws a `SignatureError` for a value of the wrong type.
import { t } from '@vscode/l10n';
import { isObject } from '../../../common/collections';
import { fromBinaryString, SignatureError } from '../../content';

export type JsonObject = Readonly<Record<string, unknown>>;

export function malformed(detail: string): SignatureError {
  return new SignatureError(t('This Sigstore file is malformed ({0}). Download it again.', detail));
}

/** Parses one JSON document, an array of documents, or several documents in a row as in JSON Lines. */
export function parseDocuments(text: string): unknown[] {
  try {
    return [JSON.parse(text) as unknown].flat();
  } catch {
    // Split at a line break between `}` and `{`. This is safe because JSON strings cannot contain line breaks, and
    // objects within one document are separated by commas.
    const documents = text.trim().split(/(?<=\})[ \t]*\n\s*(?=\{)/);
    return documents.map((document) => parseJson(document));
  }
}

export function parseJson(source: string | Uint8Array): unknown {
  try {
    return JSON.parse(typeof source === 'string' ? source : new TextDecoder('utf-8', { fatal: true }).decode(source));
  } catch {
    throw malformed(t('invalid JSON'));
  }
}

/** Returns the value if it is an object. `name` is the field name for the error message. */
export function asObject(value: unknown, name: string): JsonObject {
  if (!isObject(value)) throw invalidField(name);
  return value;
}

export function objectAt(parent: JsonObject, name: string): JsonObject {
  return asObject(parent[name], name);
}

/** Returns a field that is an array of at most `most` objects. A missing field counts as an empty array. */
export function objectsAt(parent: JsonObject, name: string, max: number): JsonObject[] {
  const value = parent[name] ?? [];
  if (!Array.isArray(value)) throw invalidField(name);
  if (value.length > max) throw malformed(t('more than {0} items in {1}', max, name));
  return value.map((item) => asObject(item, name));
}

export function stringAt(parent: JsonObject, name: string): string {
  const value = parent[name];
  if (typeof value !== 'string' || value === '') throw invalidField(name);
  return value;
}

/** Decodes a field in standard or URL-safe Base64. `most` is the maximum size in bytes. */
export function bytesAt(parent: JsonObject, name: string, max = Infinity): Uint8Array {
  const bytes = decodeBase64(stringAt(parent, name));
  if (!bytes?.length || bytes.length > max) throw invalidField(name);
  return bytes;
}

export function decodeBase64(text: string): Uint8Array | undefined {
  try {
    return fromBinaryString(atob(text.replaceAll('-', '+').replaceAll('_', '/')));
  } catch {
    return undefined;
  }
}

export function invalidField(name: string): SignatureError {
  return malformed(t('{0} is missing or invalid', name));
}
