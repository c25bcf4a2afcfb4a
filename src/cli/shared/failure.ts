import { NO_ROOM } from '../../../runtime/contract/limits.js';
import { CompileError } from '../../grammar/diagnostic.js';
import { messageOf, UsageError } from '../../node/usage-error.js';
import { FOUND, MISUSE, type Status } from './status.js';
import { tell } from './terminal.js';

/** How V8 refuses an instance. That may hit a lexer, Binaryen, or the loader of a spec. */
const REFUSED_INSTANCE = /WebAssembly\.\w+\(\): Out of memory/;

/** Shows what a command threw, and returns the exit status that it calls for. */
export async function reportFailure(error: unknown): Promise<Status> {
  const message = messageOf(error);
  if (REFUSED_INSTANCE.test(message) || message.includes(NO_ROOM)) {
    tell(NO_ROOM);
    return MISUSE;
  }
  if (error instanceof CompileError) {
    const { reportDiagnostics } = await import('./report.js');
    await reportDiagnostics(error.diagnostics);
    return FOUND;
  }
  if (error instanceof UsageError) tell(`wasmlex: ${error.message}`);
  else tell(`wasmlex: internal error: ${error instanceof Error ? error.stack : messageOf(error)}`);
  return MISUSE;
}
