// Reads values out of JSON that anyone may have written. Each function throws a `Refusal` for a value of the wrong type.
import { t } from '@vscode/l10n';
import { fromBinary, Refusal } from '../../content';

export type JsonObject = Readonly<Record<string, unknown>>;

export function malformed(detail: string): Refusal {
  return new Refusal(t('This Sigstore file is malformed ({0}). Download it again.', detail));
}

/** Takes one JSON document, an array of them, or several in a row as in JSON Lines. */
export function parseDocuments(text: string): unknown[] {
  try {
    return [JSON.parse(text) as unknown].flat();
  } catch {
    // JSON has no line break inside a string, and within a document no object follows another without a comma.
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

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `name` is the field's name, for the error. */
export function asObject(value: unknown, name: string): JsonObject {
  if (!isObject(value)) throw invalidField(name);
  return value;
}

export function objectAt(parent: JsonObject, name: string): JsonObject {
  return asObject(parent[name], name);
}

/** An absent array is an empty one. */
export function objectsAt(parent: JsonObject, name: string, most: number): JsonObject[] {
  const value = parent[name] ?? [];
  if (!Array.isArray(value)) throw invalidField(name);
  if (value.length > most) throw malformed(t('more than {0} items in {1}', most, name));
  return value.map((item) => asObject(item, name));
}

export function stringAt(parent: JsonObject, name: string): string {
  const value = parent[name];
  if (typeof value !== 'string' || value === '') throw invalidField(name);
  return value;
}

/** Takes Base64 in either alphabet. `most` is in bytes. */
export function bytesAt(parent: JsonObject, name: string, most = Infinity): Uint8Array {
  const bytes = decodeBase64(stringAt(parent, name));
  if (!bytes?.length || bytes.length > most) throw invalidField(name);
  return bytes;
}

export function decodeBase64(text: string): Uint8Array | undefined {
  try {
    return fromBinary(atob(text.replaceAll('-', '+').replaceAll('_', '/')));
  } catch {
    return undefined;
  }
}

export function invalidField(name: string): Refusal {
  return malformed(t('{0} is missing or invalid', name));
}
