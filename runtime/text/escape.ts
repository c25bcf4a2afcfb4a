/**
 * Writes as `\uXXXX` each character that a terminal would obey and not show: the controls, and those
 * that break the line or turn the direction of the text.
 */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_C}\u2028\u2029]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
