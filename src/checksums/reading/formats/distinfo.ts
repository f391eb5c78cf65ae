import type { Dialect } from '../scanner';

/** What the BSD ports add to tagged lines. */
export const distinfo: Dialect = (line, scanner) => {
  const size = /^SIZE \((.+)\) = (\d+)\s*$/d.exec(line);
  if (!size) return /^(?:TIMESTAMP = \d+|\$(?:Net|Open|Free)BSD\b.*\$)\s*$/.test(line);
  const span = scanner.inRawColumns(scanner.spanOf(size, 2), false);
  const last = scanner.entries.length - 1;
  for (let index = last; index > last - 8 && scanner.entries[index]?.name === size[1]; index--) {
    scanner.amend(index, { size: { bytes: Number(size[2]), span }, isUnique: true });
  }
  return true;
};
