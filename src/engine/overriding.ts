import { checkByHashing } from './checking';
import { byteMethodsOf, type Engine } from './engine';

/** `engine` with some of its methods replaced. A new `hashFiles` also does the work of `checkFiles`, unless that is given too. */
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
