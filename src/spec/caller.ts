/** The file of the second frame in a V8 stack trace, if that frame is in a file. */
export function callerFile(stack: unknown): string | undefined {
  const frame = String(stack).split('\n')[2] ?? '';
  const place = /^\s*at (?:async )?(?:.*? \()??((?:file:|\/|[A-Za-z]:[\\/]).*):\d+:\d+\)?$/.exec(
    frame,
  );
  if (!place?.[1].startsWith('file:')) return place?.[1];
  try {
    return decodeURIComponent(new URL(place[1]).pathname).replace(/^\/(?=[A-Za-z]:)/, '');
  } catch {
    return undefined;
  }
}
