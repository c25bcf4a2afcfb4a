// The exit statuses of the command.

export const FINE = 0;
/** An error in the spec, error tokens, or specs that differ. */
export const FOUND = 1;
/** Wrong usage or an unreadable file. */
export const MISUSE = 2;

export type Status = typeof FINE | typeof FOUND | typeof MISUSE;
