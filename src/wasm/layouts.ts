export const LAYOUTS = ['code', 'table', 'switch'] as const;

export type Layout = (typeof LAYOUTS)[number];
