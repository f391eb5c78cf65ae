import type { Engine } from './engine';

/** Returns an engine that calls `choose` for the real engine at each call. */
export function deferredEngine(choose: () => Promise<Engine>): Engine {
  return {
    lacks: async (...args) => (await choose()).lacks(...args),
    openStream: async (...args) => (await choose()).openStream(...args),
    pbkdf2: async (...args) => (await choose()).pbkdf2(...args),
    hashFiles: async (...args) => (await choose()).hashFiles(...args),
    hashContents: async (...args) => (await choose()).hashContents(...args),
    checkFiles: async (...args) => (await choose()).checkFiles(...args),
    stampFiles: async (...args) => (await choose()).stampFiles(...args),
    plainFolders: async (...args) => (await choose()).plainFolders(...args),
    findTextVariants: async (...args) => (await choose()).findTextVariants(...args),
    listFiles: async (...args) => (await choose()).listFiles(...args),
    placeholders: async (...args) => (await choose()).placeholders(...args),
    trees: async () => (await choose()).trees(),
    archives: async () => (await choose()).archives(),
  };
}
