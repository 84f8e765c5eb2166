// How a table parts and quotes its fields.

/** As a delimiter: any run of spaces and tabs. */
export const BLANKS = " ";

export interface Dialect {
  readonly delimiter: string;
  /** Quotes and comment marks are ordinary characters, as in Soufflé's facts. */
  readonly isLiteral?: boolean;
  /** Single quotes stand around every name, as CFPQ_Data writes them. */
  readonly isSingleQuoted?: boolean;
}
