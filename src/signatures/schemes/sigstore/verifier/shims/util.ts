// The build puts this in place of Node's `util`.
export { dequal as isDeepStrictEqual } from 'dequal';
