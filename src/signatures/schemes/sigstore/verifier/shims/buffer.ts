// The build uses this instead of Node's global `Buffer`.
export { Buffer } from 'buffer';
