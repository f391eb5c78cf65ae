// The build uses this instead of Node's `util`.
export { dequal as isDeepStrictEqual } from 'dequal';
