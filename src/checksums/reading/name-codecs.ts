import type { NameCodec } from './entry';

/** For names that end a line or have a marked end. Anything but a line break is allowed. */
export const PLAIN: NameCodec = {
  read: (text) => text,
  write: (name) => (/[\n\r]/.test(name) || name !== name.trim() ? undefined : name),
};

/**
 * For names that begin a line. `./` is added if the first characters would make the line a comment or another kind of
 * entry.
 */
export const LEADING: NameCodec = {
  read: (text) => text,
  write(name) {
    if (/\p{Cc}|[\s\p{Cf}]$/u.test(name)) return undefined;
    return /^(?:[\s\p{Cf}#;%\\|"*-]|[0-9a-f]{8,}\s|\d+\s|crc-?32)/iu.test(name.replace(/(?!^)\p{Cf}/gu, ''))
      ? `./${name}`
      : name;
  },
};

/** Adds `./` to a name that would otherwise be read as standard input, or as no name at all. */
function withDotSlashIfNeeded(name: string): string {
  return /^[\w./]/.test(name) || !/^[\s\p{Cf}-]*$/u.test(name) ? name : `./${name}`;
}

const ESCAPES: Partial<Record<string, string>> = { '\\': '\\', n: '\n', r: '\r' };

/** For a GNU or BSD line that begins with a backslash. */
export const ESCAPED: NameCodec = {
  read(text) {
    let isWellFormed = true as boolean;
    const name = text.replace(/\\(.?)/gs, (_, letter: string) => {
      isWellFormed &&= letter in ESCAPES;
      return ESCAPES[letter] ?? '';
    });
    return isWellFormed ? name : undefined;
  },
  write: (name) => withDotSlashIfNeeded(name).replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r'),
};

/** For a GNU or BSD line without a leading backslash. Adding one changes it to `ESCAPED`. */
export const ESCAPABLE: NameCodec = {
  read: (text) => text,
  write: (name) => (/[\\\n\r]/.test(name) ? undefined : withDotSlashIfNeeded(name)),
};

/** For BagIt, which encodes only `%`, LF and CR, so this is not URL decoding. */
export const BAGIT: NameCodec = {
  read: (text) => text.replace(/%(?:0A|0D|25)/gi, decodeURIComponent),
  write: (name) => name.replace(/[%\n\r]/g, encodeURIComponent),
};

export const URL_ENCODED: NameCodec = {
  read(text) {
    try {
      return decodeURIComponent(text);
    } catch {
      return undefined;
    }
  },
  write: encodeURIComponent,
};

/** For a name in a quoted CSV field. */
export const QUOTED: NameCodec = {
  read: (text) => text.replaceAll('""', '"'),
  write: (name) => (/[\n\r]/.test(name) ? undefined : name.replaceAll('"', '""')),
};

/** For a name in a JSON string. */
export const JSON_STRING: NameCodec = {
  read(text) {
    try {
      return JSON.parse(`"${text}"`) as string;
    } catch {
      return text;
    }
  },
  write: (name) => JSON.stringify(name).slice(1, -1),
};

/** For free-form text, where markup and separators would end a name early. */
export const FREE_FORM: NameCodec = {
  read: (text) => text,
  write: (name) => (/["`*|<>\t]|: /.test(name) ? undefined : LEADING.write(name)),
};

/** Like `FREE_FORM`, with Markdown's special characters escaped by a backslash. */
export const MARKDOWN: NameCodec = {
  read: (text) => text.replace(/\\([_[\]()#-])/g, '$1'),
  write: (name) => FREE_FORM.write(name)?.replaceAll('_', '\\_'),
};

/** Matches the named entities that HTML and XML require, and numeric character references. */
export const ENTITY = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-f]{1,5}));/g;
const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Like `FREE_FORM`, for text between HTML or XML tags. */
export const HTML_TEXT: NameCodec = {
  read: (text) =>
    text.replace(
      ENTITY,
      (_, name: string | undefined, code: string) => ENTITIES[name ?? ''] ?? String.fromCodePoint(Number(`0${code}`)),
    ),
  write: (name) => FREE_FORM.write(name)?.replaceAll('&', '&amp;'),
};

/** Wraps `nameCodec` for names whose folder is written elsewhere. */
export function inFolder(folder: string, nameCodec: NameCodec): NameCodec {
  const prefix = /[\\/]$/.test(folder) ? folder : folder + (folder.includes('\\') ? '\\' : '/');
  return {
    read: (text) => (text === '' ? text : prefix + (nameCodec.read(text) ?? text)),
    write: (name) => (name.startsWith(prefix) ? nameCodec.write(name.slice(prefix.length)) : undefined),
  };
}

export function forbidding(forbidden: RegExp): NameCodec {
  return { read: (text) => text, write: (name) => (forbidden.test(name) ? undefined : PLAIN.write(name)) };
}
