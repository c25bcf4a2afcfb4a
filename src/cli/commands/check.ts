import { analyse } from '../../pipeline.js';
import { CompileError, type Diagnostic } from '../../grammar/diagnostic.js';
import { loadSpec } from '../../node/load-spec.js';
import { toJson } from '../../text/printable.js';
import type { CheckOptions } from '../shared/options.js';
import { reportDiagnostics, selectDiagnostics } from '../shared/report.js';
import { FINE, FOUND, type Status } from '../shared/status.js';
import { print } from '../shared/terminal.js';

/** The diagnostics are this command's result, so they go to standard output. */
export async function check(file: string, options: CheckOptions): Promise<Status> {
  const { json, notes, denyWarnings } = options;
  const diagnostics = await diagnose(file, options);
  if (json) await print(`${toJson(selectDiagnostics(diagnostics, notes), 2)}\n`);
  else await reportDiagnostics(diagnostics, { notes, stream: process.stdout });

  const fails = ({ severity }: Diagnostic): boolean =>
    severity === 'error' || (severity === 'warning' && denyWarnings === true);
  return diagnostics.some(fails) ? FOUND : FINE;
}

async function diagnose(file: string, options: CheckOptions): Promise<Diagnostic[]> {
  try {
    return (await analyse(await loadSpec(file, options), options.limit)).diagnostics;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}
