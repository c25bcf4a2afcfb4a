export { disassemble as toText } from './assemble.js';
