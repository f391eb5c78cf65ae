// Determines which file the digests in a record belong to.
import { t } from '@vscode/l10n';
import { isChecksumFileName } from '../../reading/file-name';
import type { Skip } from '../../reading/entry';
import { hasExtension, lastPart } from '../../reading/heuristics';
import { downloadNameOf, isUrl, remoteSkip } from '../entries';
import type { EmbeddedContext } from '../format';
import type { SourceValue } from '../source';
import { isOfInstalledFile, createKeyClassifier, wordsOf, type KeyRole } from './fields';
import { textField, type MappingNode } from './tree';

export interface RecordTarget {
  readonly name: string;
  readonly value: SourceValue;
  readonly size?: SourceValue | undefined;
  readonly skip?: Skip;
  /** Why the record's hash may not be a hash of this file's bytes. */
  readonly ifDiffers?: string | undefined;
}

/** In a map with more fields than this, keys are not looked up by their subject. */
const MAX_FIELDS = 64;

export class RecordTargets {
  readonly roleOf = createKeyClassifier();

  constructor(private readonly context: EmbeddedContext) {}

  /** Returns the file that a hash with this role belongs to. `key` is the record's own key in its parent. */
  async ofHash(
    map: MappingNode,
    key: SourceValue | undefined,
    role: KeyRole & { kind: 'digest' },
  ): Promise<RecordTarget | undefined> {
    if (isOfInstalledFile(role)) return this.fromNameFields(map, key);
    if (role.subject === '') return this.ofRecord(map, key);
    // A key such as `image_download_sha256` is the hash of the file at the record's URL.
    const owner = await this.ofSubject(map, role.subject);
    return owner ?? (role.subject.endsWith('download') ? this.fromNameFields(map, key) : undefined);
  }

  async ofRecord(map: MappingNode, key: SourceValue | undefined): Promise<RecordTarget | undefined> {
    const owner = await this.fromNameFields(map, key);
    if (!owner) return undefined;
    // conda writes the environment's path into a file that has a `prefix_placeholder`.
    if (textField(map, 'prefix_placeholder'))
      return {
        ...owner,
        ifDiffers: t('The hash does not match, but the record says that this file is changed during installation.'),
      };
    const original = originalOf(map, owner.name);
    if (!original) return { ...owner, size: this.sizeIn(map) };
    const ifDiffers = t(
      'The hash does not match, but this file was converted from {0}, and the hash may be for that original.',
      original.text,
    );
    const hasOnlyOriginal = !(await this.exists(owner.name)) && (await this.exists(original.text));
    return hasOnlyOriginal ? this.ofName(original) : { ...owner, size: this.sizeIn(map), ifDiffers };
  }

  /**
   * Finds the file that a key's subject refers to. For `installer_sha256`, it is in a field such as `installer` or
   * `installer_name`.
   */
  private async ofSubject(map: MappingNode, subject: string): Promise<RecordTarget | undefined> {
    const own = (map.pairs.length > MAX_FIELDS ? [] : map.pairs).flatMap(([key, value]) => {
      const words = wordsOf(key.text).join('');
      const isOwn = value.kind === 'text' && words.startsWith(subject);
      return isOwn ? { value, kind: words === subject ? 'name' : this.roleOf(words.slice(subject.length)).kind } : [];
    });
    const size = own.find(({ kind, value }) => kind === 'size' && isCount(value))?.value;
    for (const { value } of own.filter(({ kind }) => kind === 'name'))
      if (isUrl(value.text) || (await this.looksLikeFile(value.text))) return { ...this.ofName(value), size };
    return undefined;
  }

  /**
   * Returns the file for a name or a URL. A URL stands for its downloaded file only if the document is named as a
   * checksum file.
   */
  ofName(value: SourceValue): RecordTarget {
    if (!isUrl(value.text)) return { name: value.text, value };
    const name = isChecksumFileName(this.context.fileName) ? downloadNameOf(value.text) : '';
    return name === '' ? { name: value.text, value, skip: remoteSkip() } : { name, value };
  }

  async exists(name: string): Promise<boolean> {
    return name.length < 4096 && (await this.context.siblings.find(name)) !== undefined;
  }

  async looksLikeFile(name: string): Promise<boolean> {
    return hasExtension(name) || this.exists(name);
  }

  /** Returns the values of the fields that have this role, most certain first. */
  fieldsOf({ pairs }: MappingNode, kind: KeyRole['kind']): { value: SourceValue; rank: number }[] {
    const ranked = pairs.flatMap(([key, value]) => {
      const role = this.roleOf(key.text);
      return role.kind === kind && value.kind === 'text' ? { value, rank: 'rank' in role ? role.rank : 0 } : [];
    });
    return ranked.sort((a, b) => a.rank - b.rank);
  }

  private async fromNameFields(map: MappingNode, key: SourceValue | undefined): Promise<RecordTarget | undefined> {
    const [origin] = this.fieldsOf(map, 'origin');
    if (origin) return { name: origin.value.text, value: origin.value, skip: remoteSkip() };
    const names = this.fieldsOf(map, 'name').filter(({ value }) => value.text !== '');
    const address = names.find(({ value }) => isUrl(value.text))?.value;
    const download = address ? downloadNameOf(address.text) : '';
    let folder = this.fieldsOf(map, 'folder')[0]?.value.text;
    for (const { value, rank } of [...names, ...(key?.text ? [{ value: key, rank: Infinity }] : [])]) {
      // Next to an archive's URL, a different name refers to something that is unpacked from the archive.
      if (isUrl(value.text) || (hasExtension(download) && download !== lastPart(value.text))) continue;
      const isInFolder = folder && !/[\\/]/.test(value.text) && lastPart(folder) !== value.text;
      const name = isInFolder ? `${folder}/${value.text}` : value.text;
      if (await this.exists(name)) return { name, value };
      if (hasExtension(name)) return address ? this.ofName(address) : { name, value };
      // A `path` without an extension may be the folder for the record's other name.
      if (rank === 0) folder = name;
    }
    const value = address ?? names[0]?.value ?? originalNameIn(map);
    return value && this.ofName(value);
  }

  private sizeIn(map: MappingNode): SourceValue | undefined {
    return this.fieldsOf(map, 'size').find(({ value }) => isCount(value))?.value;
  }
}

/**
 * Returns the record's "original file name" field. In the packing list of a digital cinema package, it is a file's only
 * name.
 */
function originalNameIn({ pairs }: MappingNode): SourceValue | undefined {
  const [, value] = pairs.find(([key]) => /^original[-_]?(?:file[-_]?)?name$/i.test(key.text)) ?? [];
  return value?.kind === 'text' ? value : undefined;
}

/** Returns the name that a file had before a repository such as Dataverse converted it to another format. */
function originalOf(map: MappingNode, name: string): SourceValue | undefined {
  const value = originalNameIn(map);
  const extensionOf = (text: string): string => text.slice(text.lastIndexOf('.')).toLowerCase();
  if (!value || !hasExtension(value.text) || !hasExtension(name)) return undefined;
  return extensionOf(value.text) === extensionOf(name) ? undefined : value;
}

function isCount({ text }: SourceValue): boolean {
  return /^\d+$/.test(text);
}
