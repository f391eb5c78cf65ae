// Finds the scripts and styles in a page that could have an `integrity` attribute but have none.
import type { TextSpan } from '../../reading/entry';
import type { EmbeddedContext } from '../format';
import type { SourceText } from '../source';
import { resolveUrls } from './urls';
import { sourceOf } from './inline';
import { isEnforced } from './integrity';
import { attribute, tagsOf } from './tags';

export interface UnpinnedElement {
  readonly name: string;
  readonly path: string;
  /** Returns the edit that sets the element's `integrity` attribute to this value. */
  readonly pin: (value: string) => { span: TextSpan; text: string };
}

/**
 * Returns the local scripts and styles that have no `integrity` attribute. Their files may be missing. If `offset` is
 * given, only the element at that offset is considered.
 */
export async function findUnpinnedElements(
  source: SourceText,
  where: Pick<EmbeddedContext, 'disk' | 'folder' | 'root' | 'base' | 'signal'>,
  offset?: number,
): Promise<UnpinnedElement[]> {
  const tags = await tagsOf(source, where.signal);
  const bare = tags.flatMap((tag) => {
    const address = isEnforced(tag) && !attribute(tag, 'integrity')?.trim() ? sourceOf(tag) : undefined;
    return address && (offset === undefined || (tag.from <= offset && offset <= tag.to)) ? { tag, address } : [];
  });
  const targets = await resolveUrls(
    tags,
    bare.map(({ tag, address }) => [tag, address.text]),
    where,
  );
  return bare.flatMap(({ tag, address }, index) => {
    const target = targets[index];
    if (!target || target.skip) return [];
    const quote = source.text[address.from - 1] === "'" ? "'" : '"';
    const { from, to } = tag.attributes.get('integrity')?.whole ?? {
      from: tag.afterAttributes,
      to: tag.afterAttributes,
    };
    const pin: UnpinnedElement['pin'] = (value) => ({
      span: source.span(from, to),
      text: `${from === to ? ' ' : ''}integrity=${quote}${value}${quote}`,
    });
    return { name: target.name, path: where.disk.path.resolve(where.folder, target.name), pin };
  });
}
