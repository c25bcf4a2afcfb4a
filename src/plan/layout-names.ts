export const LAYOUTS = ['code', 'table', 'switch', 'lanes'] as const;

export type Layout = (typeof LAYOUTS)[number];
