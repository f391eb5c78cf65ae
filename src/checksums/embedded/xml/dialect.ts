import type { EmbeddedContext, EmbeddedFormat, EmbeddedContent } from '../format';
import { Records } from '../records';
import { encodingDeclaredIn, parseXml, rootNamed, type XmlElement } from './tree';

interface Dialect {
  readonly name: string;
  /** The names that the root element may have, as a pattern such as `a|b`. */
  readonly roots: string;
  /** Matches the file names that only this format uses. */
  readonly fileNames?: RegExp;
  /** Adds the document's files to `records`. Returns `undefined` if it turns out to be of another format. */
  read(root: XmlElement, records: Records, context: EmbeddedContext): Promise<Partial<EmbeddedContent> | undefined>;
}

/** Creates an `EmbeddedFormat` for one kind of XML document. */
export function xmlDialect({ name, roots, fileNames, ...dialect }: Dialect): EmbeddedFormat {
  const head = rootNamed(roots);
  return {
    name,
    matchesName: (fileName) => fileNames?.test(fileName) === true,
    head,
    isChecksumFile: true,
    maxAutoSize: 8 << 20,
    charsetOf: encodingDeclaredIn,
    async read(source, context) {
      const document = head.test(source.text.slice(0, 1 << 16)) ? await parseXml(source, context.signal) : undefined;
      const records = new Records(source, context.signal);
      const reading = document && (await dialect.read(document.root, records, context));
      if (!document || !reading) return undefined;
      const problems = [...document.problems, ...records.problems];
      return { entries: records.entries, problems, embedding: {}, ...reading };
    },
  };
}
