import { checkByHashing } from './checking';
import { byteMethodsOf, type Engine } from './engine';

/**
 * Returns `engine` with some of its methods replaced. A replaced `hashFiles` also implements `checkFiles`, unless that
 * is replaced too.
 */
export function overriding(engine: Engine, methods: Partial<Engine>): Engine {
  const { hashFiles } = methods;
  return {
    ...byteMethodsOf(engine),
    hashFiles: (...args) => engine.hashFiles(...args),
    hashContents: (...args) => engine.hashContents(...args),
    checkFiles: (...args) => (hashFiles ? checkByHashing(hashFiles, ...args) : engine.checkFiles(...args)),
    stampFiles: (...args) => engine.stampFiles(...args),
    plainFolders: (...args) => engine.plainFolders(...args),
    findTextVariants: (...args) => engine.findTextVariants(...args),
    listFiles: (...args) => engine.listFiles(...args),
    placeholders: (...args) => engine.placeholders(...args),
    trees: () => engine.trees(),
    archives: () => engine.archives(),
    ...methods,
  };
}
