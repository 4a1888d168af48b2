/** Whether an instance was built to meet the bound, or drawn from its family's generator. */
export const SOURCES = ["built", "generated"] as const;
export type Source = (typeof SOURCES)[number];
