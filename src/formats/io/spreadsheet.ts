// A spreadsheet runs a cell that looks like a formula, and rewrites one that looks like a number or a date. An
// apostrophe in front keeps either as text. Writers add it inside quotes, and the reader takes it off again.

const FORMULA = /^'*(?:[=@\t\r]|[+-](?!\d+$))/;
/** Whatever starts like a number or is a truth value or a date, but for whole numbers that stay exactly as written. */
const REWRITTEN =
  /^'*(?!(?:0|-?[1-9]\d{0,10})$)(?:[-+.($€£]?\d|(?:true|false)$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/ ]?\d)/i;

export const isFormula = (name: string): boolean => FORMULA.test(name);

export const isChangedBySpreadsheets = (name: string): boolean => FORMULA.test(name) || REWRITTEN.test(name);

export const isGuarded = (cell: string): boolean => cell.startsWith("'") && isChangedBySpreadsheets(cell.slice(1));
