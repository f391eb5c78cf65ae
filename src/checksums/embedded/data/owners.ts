// Determines which file the digests in a record belong to.
import { t } from '@vscode/l10n';
import { isChecksumFileName } from '../../reading/file-name';
import type { Skip } from '../../reading/entry';
import { hasExtension, lastPart } from '../../reading/looks';
import { downloadOf, isAddress, remote } from '../entries';
import type { Context } from '../format';
import type { Value } from '../source';
import { isOfInstalledFile, rolesOfKeys, wordsOf, type Role } from './fields';
import { textField, type Mapping } from './tree';

export interface Owner {
  readonly name: string;
  readonly value: Value;
  readonly size?: Value | undefined;
  readonly skip?: Skip;
  /** Why the record's hash may not be a hash of this file's bytes. */
  readonly ifDiffers?: string | undefined;
}

/** In a map with more fields than this, keys are not looked up by their subject. */
const MOST_FIELDS = 64;

export class Owners {
  readonly roleOf = rolesOfKeys();

  constructor(private readonly context: Context) {}

  /** Returns the file that a hash with this role belongs to. `key` is the record's own key in its parent. */
  async ofHash(map: Mapping, key: Value | undefined, role: Role & { kind: 'digest' }): Promise<Owner | undefined> {
    if (isOfInstalledFile(role)) return this.named(map, key);
    if (role.subject === '') return this.ofRecord(map, key);
    // A key such as `image_download_sha256` is the hash of the file at the record's URL.
    const owner = await this.ofSubject(map, role.subject);
    return owner ?? (role.subject.endsWith('download') ? this.named(map, key) : undefined);
  }

  async ofRecord(map: Mapping, key: Value | undefined): Promise<Owner | undefined> {
    const owner = await this.named(map, key);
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
    const hasOnlyOriginal = !(await this.isHere(owner.name)) && (await this.isHere(original.text));
    return hasOnlyOriginal ? this.ofName(original) : { ...owner, size: this.sizeIn(map), ifDiffers };
  }

  /**
   * Finds the file that a key's subject refers to. For `installer_sha256`, it is in a field such as `installer` or
   * `installer_name`.
   */
  private async ofSubject(map: Mapping, subject: string): Promise<Owner | undefined> {
    const own = (map.pairs.length > MOST_FIELDS ? [] : map.pairs).flatMap(([key, value]) => {
      const words = wordsOf(key.text).join('');
      const isOwn = value.kind === 'text' && words.startsWith(subject);
      return isOwn ? { value, kind: words === subject ? 'name' : this.roleOf(words.slice(subject.length)).kind } : [];
    });
    const size = own.find(({ kind, value }) => kind === 'size' && isCount(value))?.value;
    for (const { value } of own.filter(({ kind }) => kind === 'name'))
      if (isAddress(value.text) || (await this.isLikeFile(value.text))) return { ...this.ofName(value), size };
    return undefined;
  }

  /**
   * Returns the file for a name or a URL. A URL stands for its downloaded file only if the document is named as a
   * checksum file.
   */
  ofName(value: Value): Owner {
    if (!isAddress(value.text)) return { name: value.text, value };
    const name = isChecksumFileName(this.context.fileName) ? downloadOf(value.text) : '';
    return name === '' ? { name: value.text, value, skip: remote() } : { name, value };
  }

  async isHere(name: string): Promise<boolean> {
    return name.length < 4096 && (await this.context.around.find(name)) !== undefined;
  }

  async isLikeFile(name: string): Promise<boolean> {
    return hasExtension(name) || this.isHere(name);
  }

  /** Returns the values of the fields that have this role, most certain first. */
  fieldsOf({ pairs }: Mapping, kind: Role['kind']): { value: Value; rank: number }[] {
    const ranked = pairs.flatMap(([key, value]) => {
      const role = this.roleOf(key.text);
      return role.kind === kind && value.kind === 'text' ? { value, rank: 'rank' in role ? role.rank : 0 } : [];
    });
    return ranked.sort((a, b) => a.rank - b.rank);
  }

  private async named(map: Mapping, key: Value | undefined): Promise<Owner | undefined> {
    const [origin] = this.fieldsOf(map, 'origin');
    if (origin) return { name: origin.value.text, value: origin.value, skip: remote() };
    const names = this.fieldsOf(map, 'name').filter(({ value }) => value.text !== '');
    const address = names.find(({ value }) => isAddress(value.text))?.value;
    const download = address ? downloadOf(address.text) : '';
    let folder = this.fieldsOf(map, 'folder')[0]?.value.text;
    for (const { value, rank } of [...names, ...(key?.text ? [{ value: key, rank: Infinity }] : [])]) {
      // Next to an archive's URL, a different name refers to something that is unpacked from the archive.
      if (isAddress(value.text) || (hasExtension(download) && download !== lastPart(value.text))) continue;
      const isInFolder = folder && !/[\\/]/.test(value.text) && lastPart(folder) !== value.text;
      const name = isInFolder ? `${folder}/${value.text}` : value.text;
      if (await this.isHere(name)) return { name, value };
      if (hasExtension(name)) return address ? this.ofName(address) : { name, value };
      // A `path` without an extension may be the folder for the record's other name.
      if (rank === 0) folder = name;
    }
    const value = address ?? names[0]?.value ?? originalNameIn(map);
    return value && this.ofName(value);
  }

  private sizeIn(map: Mapping): Value | undefined {
    return this.fieldsOf(map, 'size').find(({ value }) => isCount(value))?.value;
  }
}

/**
 * Returns the record's "original file name" field. In the packing list of a digital cinema package, it is a file's only
 * name.
 */
function originalNameIn({ pairs }: Mapping): Value | undefined {
  const [, value] = pairs.find(([key]) => /^original[-_]?(?:file[-_]?)?name$/i.test(key.text)) ?? [];
  return value?.kind === 'text' ? value : undefined;
}

/** Returns the name that a file had before a repository such as Dataverse converted it to another format. */
function originalOf(map: Mapping, name: string): Value | undefined {
  const value = originalNameIn(map);
  const extensionOf = (text: string): string => text.slice(text.lastIndexOf('.')).toLowerCase();
  if (!value || !hasExtension(value.text) || !hasExtension(name)) return undefined;
  return extensionOf(value.text) === extensionOf(name) ? undefined : value;
}

function isCount({ text }: Value): boolean {
  return /^\d+$/.test(text);
}
