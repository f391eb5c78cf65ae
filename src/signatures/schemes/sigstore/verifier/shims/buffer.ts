// The build puts this in place of Node's global `Buffer`.
export { Buffer } from 'buffer';
