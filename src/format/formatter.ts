/** Undefined for a text that it cannot read. Rejects if it cannot be run at all. */
export type Format = (text: string) => Promise<string | undefined>;

/** One of the project's formatters, set up for one file. */
export interface Formatter {
  name: string;
  format: Format;
}
