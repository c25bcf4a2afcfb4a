import { join, relative } from 'node:path';
import ts from 'typescript';
import { ROOT } from './cli.js';

/** What a strict tsc says of these files, as `file:line: message`. */
export function typeErrors(folder: string, files: string[], options: ts.CompilerOptions = {}) {
  const program = ts.createProgram(
    files.map((file) => join(folder, file)),
    {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      typeRoots: [join(ROOT, 'node_modules/@types')],
      types: ['node'],
      ...options,
    },
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    return `${relative(folder, file?.fileName ?? folder)}:${line}: ${message}`;
  });
}
